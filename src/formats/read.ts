import { usage } from "../check.js";
import type { Diagnostic } from "../errors.js";
import { option } from "../option-names.js";
import { Builder, type BuiltModel, type Reader } from "./builder.js";
import { refusalOfForeign } from "./foreign.js";
import { type Format, formatOfContent, formatOfExtension, formatOfOutline, type ReadOptions } from "./format.js";
import type { Input, Source } from "./source.js";

export type { Source };

/** A reader is loaded when a source needs it. */
const READERS: Readonly<Record<Exclude<Format, "mef">, () => Promise<Reader>>> = {
  kb: async () => (await import("./kb/read.js")).readKb,
  dimacs: async () => (await import("./dimacs/read.js")).readDimacs,
  bench: async () => (await import("./bench/read.js")).readBench,
  uvl: async () => (await import("./features/uvl.js")).readUvl,
  featureide: async () => (await import("./features/featureide.js")).readFeatureIde,
};

/** One model from all the sources, merged by name. Their faults are thrown together, as one error. */
export async function readModel(
  sources: readonly Source[],
  options: ReadOptions,
): Promise<{ model: BuiltModel; warnings: Diagnostic[] }> {
  let builder = new Builder();
  const typed = new Set<string>();
  try {
    await readInto(builder, sources, options, typed);
  } catch (error) {
    if (builder.keywordNames.size === 0 || typed.size === 0) throw error;
  }
  // A name wins over a keyword even in the statements before it, so those are read again.
  if (builder.keywordNames.size > 0 && typed.size > 0) {
    builder = new Builder(builder.keywordNames);
    await readInto(builder, sources, options, typed);
  }
  const model = builder.finish(options);
  if (typed.size > 0) (await import("./kb/slips.js")).warnOfSlips(model, typed, builder.report);
  return { model, warnings: builder.report.warnings };
}

/** Adds the names of the `.kb` files to `typed`. */
async function readInto(
  builder: Builder,
  sources: readonly Source[],
  options: ReadOptions,
  typed: Set<string>,
): Promise<void> {
  const trees: Input[] = [];
  for (const source of sources) {
    const input = builder.report.decode(source);
    if (input === undefined) continue;
    const { file, text } = input;
    const sure = options.format ?? formatOfOutline(text);
    const format = sure ?? formatOfExtension(file) ?? formatOfContent(text);
    const read = format === "mef" ? undefined : await READERS[format]();
    const message = sure === undefined ? refusalOfForeign(input, read) : undefined;
    if (format === "kb") typed.add(file);
    if (message !== undefined) builder.report.error("bad-input", { file, message });
    else if (read === undefined) trees.push(input);
    else builder.report.attempt(() => read(input, builder, options));
  }
  // Fault trees refer to one another, so they are read together.
  if (trees.length > 0) (await import("./mef/read.js")).readMef(trees, builder, options);
  else if (Object.keys(options.set ?? {}).length > 0) {
    builder.report.check();
    throw usage(`${option("set")} gives values to house events, and only an Open-PSA model has those`);
  }
  for (const name of ["frequency", "total"] as const) {
    if (builder.risk !== undefined || Object.keys(options[name] ?? {}).length === 0) continue;
    builder.report.check();
    throw usage(`${option(name)} needs an Open-PSA model with event trees`);
  }
}
