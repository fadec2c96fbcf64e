import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compile, verify } from "../../src/index.js";
import { expectedRows, scenariosOf } from "../support/corpus.ts";
import { canonical } from "../support/oracle.ts";
import { CORPUS, sandbox, select, setsOf, using } from "../support/sandbox.ts";

const box = sandbox();

describe.skipIf(!CORPUS)("public models", () => {
  test.each(["FreeBSD", "BusyBox", "jnh1", "ais6"])(
    "%s has the known implicates of up to two literals",
    async (name) => {
      const [file, ...counts] = expectedRows(CORPUS, "large-cnf").find(([file]) => file.includes(name));
      const database = box.path(`${name}.db`);
      await compile(join(CORPUS, file), database, { maxHead: 2 });
      const found = select(database, "SELECT count(*) AS rows FROM implicate GROUP BY size ORDER BY size");
      expect(found.map(({ rows }) => String(rows))).toEqual(counts);
      expect((await verify(database)).ok).toBe(true);
    },
  );

  test.each(["74181", "c432", "c880"])("%s has the known smallest diagnoses", async (name) => {
    const database = box.path(`${name}.db`);
    await compile(join(CORPUS, `iscas85/${name}.bench`), database, { maxHead: 0 });
    await using(database, async (base) => {
      for (const { id, given, smallestDiagnoses } of scenariosOf(CORPUS, name, "iscas85").filter(
        (_, i) => i % 6 === 0,
      )) {
        const options = { given, smallest: true, limit: Number.POSITIVE_INFINITY, fields: ["diagnoses"] };
        expect(setsOf((await base.diagnose(options)).diagnoses), id).toEqual(canonical(smallestDiagnoses));
      }
    });
  });
});
