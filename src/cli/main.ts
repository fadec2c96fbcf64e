import { fail } from "./output.js";

const COMPILING = ["compile", "add", "retract"];
const CHANGES_POOL = /^--(workers|max-?memory|queue|help)/i;

async function main(args: readonly string[]): Promise<void> {
  // A worker takes as long to start as yargs does, so the two start side by side.
  if (COMPILING.includes(args[0]) && !args.some((arg) => CHANGES_POOL.test(arg)))
    await (await import("../pool/watch.js")).anticipatePool("compile");
  await (await import("./commands.js")).runCommand(args);
}

main(process.argv.slice(2)).catch(fail);
