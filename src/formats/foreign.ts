/**
 * Recognises the formats of neighbouring tools, so that they are refused by name.
 *
 * A list of bare words is a valid knowledge base, so a foreign file could compile to nonsense, or else draw errors that
 * miss the point. Most signs here only raise a suspicion, which is dropped if the file reads as one of our own.
 */
import { ImplicateError } from "../errors.js";
import type { Formula } from "../logic/formula.js";
import { option } from "../option-names.js";
import { Builder, type Reader } from "./builder.js";
import { Fault } from "./fault.js";
import { extensionOf, formatOfContent, headOf, rooted } from "./format.js";
import type { Input } from "./source.js";

interface Foreign {
  readonly name: string;
  readonly extensions?: string;
  /** Matches the head of the text, without its comments. What it repeats must match in one way only, to stay fast. */
  readonly opening?: RegExp;
  readonly advice?: string;
}

/** A statement that only a knowledge base has. */
const DECLARATION = /^[^\S\n]*(?:assume|choose|fact)[^\S\n]+[\p{L}"]/mu;

const AS_DIMACS = "export it as DIMACS";
const AS_NETLIST = 'convert it to a .bench netlist, as "write_bench" does in ABC';
const AS_MEF = "a static fault tree can be written in Open-PSA XML";

/** The first that matches names the file, so the loosest come last. */
const FOREIGN: readonly Foreign[] = [
  { name: "an SXFM feature model", extensions: "sxfm", opening: rooted("feature_model"), advice: AS_DIMACS },
  { name: "an XMLBIF Bayesian network", extensions: "xmlbif", opening: rooted("BIF") },
  { name: "a GeNIe Bayesian network", extensions: "xdsl", opening: rooted("smile") },
  { name: "a GraphML graph", extensions: "graphml", opening: rooted("graphml") },
  {
    name: "a Galileo fault tree",
    extensions: "dft",
    opening: /(?:^|;\s*)toplevel\s+[^\s;][^;\n]*;/i,
    advice: AS_MEF,
  },
  {
    name: "a BIF Bayesian network",
    extensions: "bif",
    opening: /^(?:network\s[^{\n]*\s?\{|variable\s[^{\n]*\s?\{\s*type\s)/,
  },
  { name: "a Hugin Bayesian network", opening: /^net\s*\{/ },
  { name: "a UAI graphical model", extensions: "uai", opening: /^(?:BAYES|MARKOV)\s+\d+\s+\d/ },
  {
    name: "Verilog",
    extensions: "v sv",
    opening: /^(?:`(?:timescale|define|include|default_nettype)\s|(?:\(\*[^*]*\*\)\s*)*module\s+\S[^;]*;)/,
    advice: AS_NETLIST,
  },
  { name: "VHDL", extensions: "vhd vhdl", opening: /^(?:--.*\n\s*)*(?:library\s+\w+\s*;|entity\s+\w+\s+is\s)/i },
  { name: "a BLIF netlist", extensions: "blif", opening: /^\.(?:model|inputs)\s/, advice: AS_NETLIST },
  { name: "a PLA table", extensions: "pla", opening: /^\.i\s+\d/, advice: AS_NETLIST },
  { name: "an AIGER circuit", extensions: "aag aig", opening: /^a[ai]g(?: \d+){5}/, advice: AS_NETLIST },
  { name: "SMT-LIB", extensions: "smt smt2", opening: /^(?:;.*\n\s*)*\((?:set-(?:logic|info|option)|declare-\w+)\s/ },
  { name: "a TPTP problem", extensions: "tptp", opening: /^(?:fof|cnf|tff)\(/ },
  { name: "an OPB problem", extensions: "opb", opening: /^(?:\*.*\n\s*)*(?:min:\s*)?[+-]\d+ ~?x\d/ },
  { name: "a compiled NNF circuit", extensions: "nnf", opening: /^nnf(?: \d+){3}/ },
  {
    name: "a Kconfig file",
    opening: /^(?:(?:main)?menu\s+"|(?:menu)?config\s+\w+\s+(?:bool|tristate)\s)/,
    advice: AS_DIMACS,
  },
  { name: "a Graphviz graph", extensions: "dot gv", opening: /^(?:strict\s+)?(?:di)?graph\s[^{\n]*\{/ },
  {
    name: "a ProbLog or Prolog program",
    extensions: "pl problog",
    opening: /^(?:[a-z][\w(), ]*\.\s+)*(?:[\w./()]+ ?::|(?:[a-z][\w(), ]*)?:-|(?:query|evidence)\()/,
    advice: 'in a knowledge base, "0.3::a." is "assume a 0.3", and "c :- a, b." is "a & b -> c"',
  },
  { name: "JSON", extensions: "json jsonl ndjson", opening: /^(?:\{\s*["}]|\[\s*(?:[{["\]]|-?\d+\s*[,\]]))/ },
  { name: "YAML", extensions: "yaml yml", opening: /^---\n[\w-]+:/ },
  {
    name: "a CSV or TSV table",
    extensions: "csv tsv",
    opening: /^[\p{L}\d_ ."-]*([,;\t])[\p{L}\d_ ."-]+(?:\1[\p{L}\d_ ."-]*)*\n[^\n]*?\1[^\n]/u,
  },
];

/** Why the file is refused, if it is in a foreign format. `read` is the reader that it would otherwise get. */
export function refusalOfForeign(input: Input, read: Reader | undefined): string | undefined {
  const head = headOf(input.text);
  const extension = extensionOf(input.file).slice(1);
  const byContent = FOREIGN.find(({ opening }) => opening?.test(head));
  const named = FOREIGN.find(({ extensions }) => extensions?.split(" ").includes(extension));
  const found = byContent ?? named;
  if (found === undefined || DECLARATION.test(head)) return undefined;
  const content = formatOfContent(input.text);
  if (content !== "kb" && !(content === "mef" && byContent)) return undefined;
  const formulas = read && formulasOf(input, read);
  // Bare words are no proof of a knowledge base where the extension says otherwise.
  const isBare = (formula: Formula): boolean => typeof formula === "number";
  if (formulas && !(named && formulas.every(isBare))) return undefined;
  const override = formulas && `if it is a knowledge base, set ${option("format")} to kb`;
  const cause = `${byContent ? "the file looks like" : "the extension stands for"} ${found.name}`;
  return [`${cause}, which is not supported`, found.advice, override].filter(Boolean).join("; ");
}

/** What the reader makes of the file alone; `undefined` if it finds an error. */
function formulasOf(input: Input, read: Reader): Formula[] | undefined {
  const builder = new Builder();
  try {
    read(input, builder, {});
    return builder.finish().statements.map(({ formula }) => formula);
  } catch (error) {
    if (error instanceof ImplicateError || error instanceof Fault) return undefined;
    throw error;
  }
}
