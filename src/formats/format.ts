export const FORMATS = ["kb", "dimacs", "bench", "mef", "uvl", "featureide"] as const;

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
  [".uvl", "uvl"],
]);

export const extensionOf = (file: string): string => /\.[^.]*$/.exec(file)?.[0].toLowerCase() ?? "";

export function formatOfExtension(file: string): Format | undefined {
  return EXTENSIONS.get(extensionOf(file));
}

/** How many characters are looked at. */
const HEAD = 16384;
const COMMENTS = /\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))|<!--[\s\S]*?-->|(?:^%|\/\/|#).*/gm;

/** The start of a text, without its comments. */
export const headOf = (text: string): string => `${text.slice(0, HEAD).replace(COMMENTS, "").trim()}\n`;

export const rooted = (tags: string): RegExp => new RegExp(String.raw`^(?:<[?!][^>]*>\s*)*<(?:${tags})[\s>/]`);

const UVL_OUTLINE =
  /^(?:(?:namespace|include|imports)\s[\s\S]*?\n)?features[^\S\n]*\n(?=[\s\S]*?\n(?:[^\S\n]+(?:mandatory|optional|alternative|or|\[[\d.*]+\])|constraints)[^\S\n]*\n)/;

/** A feature model is told by its outline, whatever its extension: a tree in UVL would pass for a list of facts. */
export function formatOfOutline(text: string): Format | undefined {
  const head = headOf(text);
  if (UVL_OUTLINE.test(head)) return "uvl";
  return rooted("featureModel|extendedFeatureModel").test(head) ? "featureide" : undefined;
}

/** For a file whose extension says nothing. No `.kb` statement looks like a tag, a DIMACS header or a netlist's line. */
export function formatOfContent(text: string): Format {
  if (/^\s*<[?!\p{L}]/u.test(text)) return "mef";
  if (/^[^\S\n]*p[^\S\n]+\w*nf[^\S\n]/m.test(text)) return "dimacs";
  const first = /^[^\S\n]*([^\s#].*)/m.exec(text)?.[1] ?? "";
  return /^(INPUT|OUTPUT|[^\s"#=<(]+\s*=\s*(?:LUT\s+)?\w+)\s*\(/i.test(first) ? "bench" : "kb";
}
