export { add, compile, compileEach, retract } from "./compile/operations.js";
export type { BatchOptions, BatchResult, Compiled, CompileOptions, Sources, WorkOptions } from "./compile/options.js";
export { type Diagnostic, type ErrorCode, ImplicateError } from "./errors.js";
export { type KnowledgeBase, open } from "./query/dispatch/knowledge-base.js";
export { load } from "./query/dispatch/load.js";
export type {
  Answer,
  ConflictOptions,
  Conflicts,
  DiagnoseOptions,
  Diagnosis,
  Explanation,
  Family,
  Implied,
  Importance,
  Item,
  ListOptions,
  PreparedQuery,
  QueryOptions,
  Summary,
} from "./query/types.js";
export type { Info } from "./store/info.js";
export type { Verification } from "./verify/report.js";
export { verify } from "./verify/verify.js";
