/** Every command and flag. Each line carries many flags, since the library's calls cover their meanings one by one. */
import { setOf } from "./session.js";

const COMMANDS =
  "compile query conflicts diagnose explain importance implied add retract info export verify serve worker";
const LIMITS = "--timeout 60 --max-memory 512";
const CAR = "car.db --given 'key_turned & !starts' --probability battery_ok=50%";

const LINES = [
  `compile data/car.kb data/network.kb data/modem.kb data/fire.xml --out-dir . --workers 1 --method incremental ${LIMITS}`,
  "compile data/cooling.xml -o cooling.db --force --set MaintenanceB=true --mission-time 100 --fix-certain --max-head 1 --max-order 2 --cut-off 1e-9 --partial --workers 1 --verbose --json",
  "compile data/full-adder.bench --output adder.db --update --reliability 0.9 --keep a,b,sum --hide half --max-rows 2 --workers 1 --json",
  "compile weights.txt -o weights.db --format dimacs --normalise-weights --workers 1",
  "compile data/car.kb -o car.db",
  `query network.db at_t --limit 2 --sensitivity --degree-method abraham --bounds 1 --via index ${LIMITS}`,
  `query ${CAR} !power --faults --all --max-size 2 --containing !cables_ok --fields support,supports,orders,evidence --json`,
  "query cooling.db NoCooling --csv --per-set --limit 3",
  "query format-1.db !burglary --csv --sensitivity",
  "query format-2.db online",
  "query network.db at_t --given !at_s",
  "query network.db nothing --json",
  "query network.db at_t --colour",
  "query wide.db x --fields support --degree-method inclusion-exclusion",
  `conflicts ${CAR} --all --max-size 8 --containing battery_ok --via diagram ${LIMITS}`,
  "conflicts format-1.db --faults --limit 1 --csv --per-set",
  "conflicts format-2.db --given !online --fields contradictions,evidence --json",
  `diagnose ${CAR} --faults --smallest --limit 3 --tests 'head*,cranks' --via auto ${LIMITS}`,
  "diagnose modem.db --given !online --all --max-size 1 --containing !router_ok --csv --per-set",
  "diagnose modem.db --given !online --fields posteriors --csv",
  "diagnose modem.db --given !online --tests * --csv",
  "diagnose format-1.db --json",
  `explain ${CAR} !spark --limit 2 --via auto ${LIMITS}`,
  "explain network.db at_t --all --max-size 2 --containing link_sa --dot",
  "explain format-1.db !burglary --json",
  `importance ${CAR} !power --limit 3 --via diagram ${LIMITS}`,
  "importance fire.db RoomLost --all --csv",
  "importance format-2.db online --json",
  `implied ${CAR} --limit 4 --via auto ${LIMITS}`,
  "implied format-2.db --all --csv",
  "implied format-1.db --json",
  `info fire.db ${LIMITS}`,
  "info format-2.db --json",
  "export format-2.db",
  "export network.db --format kb --max-size 2",
  "export modem.db --max-size 2 --json",
  `add network.db !at_a --method direct --workers 1 --verbose --json ${LIMITS}`,
  `retract network.db !at_a --method incremental --workers 1 --verbose --json ${LIMITS}`,
  "add format-1.db burglary --workers 1",
  "retract format-1.db !alarm --workers 1",
  `verify format-2.db --full --seed 1 --workers 1 --json ${LIMITS}`,
  "worker",
];

export const BATCH =
  '{"id":7,"hypothesis":"at_t","given":"!at_a","probabilities":{"link_sb":0.5}}\n# A comment.\nat_a\n';

export async function commands({ library, path, write, command }) {
  write("weights.txt", "p cnf 2 1\nc p weight 1 3 0\nc p weight -1 1 0\n-1 2 0\n");
  const wide = Array.from({ length: 60 }, (_, i) => `assume a${i} 0.5\na${i} -> x\n`).join("");
  await library.compile({ name: "wide.kb", text: wide }, path("wide.db"), { workers: 1 });
  for (const line of LINES) await command(line);
  await command("query network.db --batch - --fields support --workers 1 --json", { input: `${BATCH}nothing\n` });
  await command("query network.db --batch - --fields support,supports --csv", { input: BATCH });
  await command("verify format-1.db --seed 1 --workers 1", { read: (text) => ({ prints: text !== "" }) });
  await command("--version", { read: (text) => ({ isVersion: /^\d+\.\d+\.\d+/.test(text) }) });
}

export async function help({ command }) {
  const found = (pattern) => (text) => ({ names: setOf(text.match(pattern)) });
  await command("-h", { read: found(/(?<=^ +implicate )[a-z]+/gm) });
  for (const name of COMMANDS.split(" "))
    await command(`${name} --help`, { read: found(/(?<=^ {2,6}(-\w, )?)--?[a-z][a-z-]*/gm) });
}
