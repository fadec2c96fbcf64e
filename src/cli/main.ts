#!/usr/bin/env node
import { nameOptionsAs } from "../option-names.js";
import { runCommand } from "./commands.js";
import { fail } from "./output.js";

nameOptionsAs("flags");
runCommand(process.argv.slice(2)).catch(fail);
