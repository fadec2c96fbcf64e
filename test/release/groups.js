/** The groups of calls. Each has a file of the same name in answers/. */
import { commands, help } from "./command-calls.js";
import { corpus } from "./corpus-calls.js";
import { http } from "./http-calls.js";
import { examples, oldFiles, surface } from "./library-calls.js";

export const GROUPS = { examples, "old-files": oldFiles, library: surface, commands, help, http, corpus };
