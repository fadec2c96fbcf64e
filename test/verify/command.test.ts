import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { verify } from "../../src/index.js";
import { chain } from "../support/generate.ts";
import { sandbox } from "../support/sandbox.ts";
import { edited } from "./support.ts";

const box = sandbox();

test("exit codes tell a failed check from a file that cannot be judged", async () => {
  const database = await box.compile(chain(3));
  const status = async (...args) => (await box.command(["verify", ...args])).status;
  expect(await box.json(["verify", database, "--full"])).toMatchObject({ database, ok: true });
  const failure = await box.command(["verify", edited(database, "DELETE FROM implicate WHERE id = 1")]);
  expect(failure).toMatchObject({ status: 1, stdout: expect.stringMatching(/rows +failed.*\n +- row 1 is missing/) });
  expect(await status(box.write("cut.db", readFileSync(database).subarray(0, 5000)))).toBe(1);
  expect(await status("absent.db")).toBe(2);
  expect(await status(box.folder)).toBe(2);
  expect(await status(box.write("text.db", "a -> b"))).toBe(2);
  expect(await status(edited(database, "PRAGMA application_id = 7"))).toBe(2);
  expect(await status(edited(database, "PRAGMA user_version = 99"))).toBe(2);
  expect(await status(database, "--seed", "0.5")).toBe(2);
});

test("limits and cancellation are errors, not verdicts", async () => {
  const database = await box.compile(chain(500));
  await expect(verify(database, { full: true, timeout: 0.001 })).rejects.toThrow(/raise `timeout`/);
  await expect(verify(database, { full: true, maxMemory: 1 })).rejects.toThrow(/raise `maxMemory`/);
  await expect(verify(database, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "aborted" });
});
