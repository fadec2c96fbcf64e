#!/usr/bin/env node
import { runCommand } from "./commands.js";
import { fail } from "./output.js";

runCommand(process.argv.slice(2)).catch(fail);
