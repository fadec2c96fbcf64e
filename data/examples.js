// `npm start`: compiles the examples into out/ and asks some of them a question.
import { spawnSync } from "node:child_process";

const COMMANDS = [
  ["compile", "data", "--out-dir", "out", "--force"],
  ["query", "out/alarm.db", "burglary", "--given", "alarm"],
  ["query", "out/network.db", "at_t"],
  ["query", "out/witnesses.db", "curator", "--fields", "support,plausibility,conflict,supports"],
  ["query", "out/cooling.db", "NoCooling", "--faults", "--fields", "support,supports", "--limit", "3"],
  ["features", "out/bicycle.db"],
  ["diagnose", "out/car.db", "--given", "key_turned & headlights & !cranks", "--faults", "--limit", "4"],
];

for (const args of COMMANDS) {
  console.log(`\n$ implicate ${args.map((arg) => (/[ !]/.test(arg) ? `'${arg}'` : arg)).join(" ")}`);
  const { status } = spawnSync(process.execPath, ["dist/lib/implicate.cjs", ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
