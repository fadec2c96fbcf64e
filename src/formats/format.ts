export const FORMATS = ["kb", "dimacs", "bench", "mef"] as const;

export type Format = (typeof FORMATS)[number];

export interface ReadOptions {
  /** The format of every source. By default each one's extension decides, or else its content. */
  readonly format?: Format;
  /** Fault trees: the mission time, in the unit of the model's rates (default 8760, a year in hours). */
  readonly missionTime?: number;
  /** Fault trees: values for house events, in place of those that the model gives them. */
  readonly set?: Readonly<Record<string, boolean>>;
  /** Event trees: the frequencies of initiating events, in place of any that the model gives them. */
  readonly frequency?: Readonly<Record<string, number | string>>;
  /** Event trees: named totals, each of the sequences that match its patterns, such as `S*`. */
  readonly total?: Readonly<Record<string, string | readonly string[]>>;
  /** Assumptions of probability 0 or 1 become constants. */
  readonly fixCertain?: boolean;
  /** DIMACS: any two weights w and w′ of a variable give the probability w / (w + w′). */
  readonly normaliseWeights?: boolean;
  /** Netlists: the probability that a gate works (default 0.99). */
  readonly reliability?: number;
}

const EXTENSIONS = new Map<string, Format>([
  [".kb", "kb"],
  [".cnf", "dimacs"],
  [".wcnf", "dimacs"],
  [".pcnf", "dimacs"],
  [".wpcnf", "dimacs"],
  [".pwcnf", "dimacs"],
  [".dimacs", "dimacs"],
  [".bench", "bench"],
  [".xml", "mef"],
]);

export const extensionOf = (file: string): string => /\.[^.]*$/.exec(file)?.[0].toLowerCase() ?? "";

export function formatOfExtension(file: string): Format | undefined {
  return EXTENSIONS.get(extensionOf(file));
}

/** For a file whose extension says nothing. No `.kb` statement looks like a tag, a DIMACS header or a netlist's line. */
export function formatOfContent(text: string): Format {
  if (/^\s*<[?!\p{L}]/u.test(text)) return "mef";
  if (/^[^\S\n]*p[^\S\n]+\w*nf[^\S\n]/m.test(text)) return "dimacs";
  const first = /^[^\S\n]*([^\s#].*)/m.exec(text)?.[1] ?? "";
  return /^(INPUT|OUTPUT|[^\s"#=<(]+\s*=\s*(?:LUT\s+)?\w+)\s*\(/i.test(first) ? "bench" : "kb";
}
