/** A few questions for each family of public models that compiles quickly. Names are kept only as digests. */
import { join } from "node:path";
import Database from "better-sqlite3";
import { digest } from "./session.js";

const trees = (...names) => names.map((name) => [`fault-trees/${name}.xml`]);

/** Each entry is a file, or several with spaces between them, and the options to compile it with. */
const MODELS = [
  ["cnf/classic/kean-m4k4.cnf"],
  ["cnf/classic/two-pipes.cnf"],
  ["cnf/classic/adder.cnf"],
  ["cnf/satlib/uf20-01.cnf"],
  ["cnf/satlib/aim-50-1_6-yes1-1.cnf"],
  ["cnf/satlib/aim-50-1_6-no-1.cnf"],
  ["cnf/feature-models/berkeleydb-Hierons2020.dimacs"],
  ["cnf/feature-models/e_shop-Lau2006.dimacs", { maxHead: 2 }],
  ["cnf/feature-models/ToyBox-Oh2020-0_7_5.dimacs", { maxHead: 2 }],
  ["circuits/c17.bench"],
  ["circuits/74182.bench", { maxHead: 1 }],
  ["circuits/74283.bench", { maxHead: 0 }],
  ["event-trees/bcd.xml"],
  ["event-trees/gas_leak_reactive.xml"],
  ...trees("Aralia/chinese", "Aralia/baobab2", "Aralia/das9203", "Aralia/isp9606", "BSCU/BSCU", "HIPPS/HIPPS"),
  ...trees("Lift/lift", "ThreeMotor/three_motor", "TwoTrain/two_train", "TwoTrain/common_cause"),
  ...trees("tests-core/atleast", "tests-core/nand"),
  ["fault-trees/Aralia/baobab1.xml", { maxOrder: 3 }],
  ["fault-trees/Aralia/das9201.xml", { cutOff: 1e-5 }],
  ["fault-trees/Aralia/isp9603.xml", { maxHead: 0 }],
  ["fault-trees/Chinese/chinese.xml fault-trees/Chinese/chinese-basic-events.xml"],
];

const short = ({ items, ...list }) => ({
  ...list,
  sets: digest(items.map((item) => item.literals)),
  probabilities: items.map((item) => item.probability),
});

function lastProposition(database) {
  const db = new Database(database, { readonly: true });
  const name = db
    .prepare("SELECT name FROM symbol WHERE NOT is_assumption AND keeps_positive ORDER BY id DESC")
    .pluck()
    .get();
  db.close();
  return name;
}

export async function corpus({ library, path, call }) {
  for (const [i, [name, options]] of MODELS.entries()) {
    const files = name.split(" ").map((file) => join(process.env.IMPLICATE_CORPUS, file));
    const database = path(`${i}.db`);
    const { top, primeImplicates, consistent, symbols, assumptions } = await library.compile(files, database, {
      workers: 1,
      ...options,
    });
    await call(`${name}: compile`, () => ({ primeImplicates, consistent, symbols, assumptions, top: digest(top) }));
    const hypothesis = top[0] ?? lastProposition(database);
    const base = await library.open(database, { workers: 1 });
    const calls = {
      async query() {
        const { support, plausibility, conflict, supports } = await base.query(hypothesis, { limit: 3 });
        return { support, plausibility, conflict, supports: short(supports) };
      },
      async faults() {
        const { orders, supports } = await base.query(hypothesis, {
          faults: true,
          fields: ["supports", "orders"],
          limit: 3,
        });
        return { orders, supports: short(supports) };
      },
      async importance() {
        const { count, importance } = await base.importance(hypothesis, { limit: 2 });
        return { count, criticality: importance.map((item) => item.criticality) };
      },
      async diagnose() {
        const options = {
          given: hypothesis,
          via: "search",
          faults: true,
          smallest: true,
          fields: ["diagnoses"],
          limit: 3,
        };
        return short((await base.diagnose(options)).diagnoses);
      },
      async implied() {
        const { count, implied } = await base.implied({ limit: 3 });
        return { count, supports: implied.map((item) => item.support) };
      },
      export: async () => digest([...base.export({ maxSize: 3 })].filter((line) => !line.startsWith("c"))),
    };
    try {
      // An error's diagnostics quote the model, so only its code is kept.
      for (const [question, ask] of Object.entries(calls))
        await call(`${name}: ${question}`, () => ask().catch(({ code }) => ({ code })));
    } finally {
      await base.close();
    }
  }
}
