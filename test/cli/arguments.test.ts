import { beforeAll, expect, test } from "vitest";
import { sandbox } from "../support/sandbox.ts";

const box = sandbox();
const run = (line) => box.command(line.split(" "));

beforeAll(async () => {
  await box.json(["compile", box.write("a.kb", "assume a 0.5\na -> h\n7 | x")]);
});

test.each([
  ["info a.db --json=yes", '--json takes true, false or no value, not "yes"'],
  ["info a.db --json=TRUE --json", "--json takes true"],
  ["info a.db -h=1", "-h takes true"],
  ["query a.db --all=-7", "--all takes true"],
  ["compile a.kb --update --force=1", "--force takes true"],
  ["query a.db h --hypothesis x", "--hypothesis would be ignored"],
  ["explain a.db h --hypothesis=-7", "--hypothesis would be ignored"],
  ["info --database b.db a.db", "--database would be ignored"],
  ["compile a.kb --force --files b.kb", "--files would be ignored"],
  ["add a.db x --formulas h", "--formulas would be ignored"],
  ["query a.db h --limit 5 --limit 1", "--limit was given more than once"],
  ["query a.db h --maxSize=0 --max-size=1", "--maxSize was given more than once"],
])("%s is refused, not misread", async (line, message) => {
  expect(await run(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test.each([
  ["query a.db h --json=true --all=false --limit=1", /^{"hypothesis":"h","support":0.5/],
  ["query a.db h --json=false", /^Hypothesis: h/],
  ["query a.db --hypothesis -7 --given x --given=-h", /^Hypothesis: -7/],
  ["query a.db --max-size 1 --hypothesis -- h", /^Hypothesis: h/],
  ["info a.db --json true", /^{"database"/],
])("%s is read as it was meant", async (line, output) => {
  expect(await run(line)).toMatchObject({ status: 0, stdout: expect.stringMatching(output) });
});
