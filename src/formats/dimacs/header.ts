import { LIMITS } from "../../limits.js";
import { Fault } from "../fault.js";
import type { Place, Word } from "../source.js";

/** A header may count the shown variables too. */
const HEADER = /^p\s+((?:w|p|wp|pw)?cnf)\s+(\d+)\s+(\d+)(?:\s+(\d+))?$/;
/** The header with a top weight, or the hard clause of the form that has no header. */
const MAXSAT = /^(?:p\s+wcnf(?:\s+\d+){3}$|h\s+-?\d)/;

export interface Header {
  /** `cnf`, with `w` if weighted and `p` if projected. */
  readonly kind: string;
  readonly variables: number;
  readonly clauses: number;
  readonly shown: number | undefined;
  readonly place: Place;
}

export function parseHeader(line: Word): Header {
  const match = HEADER.exec(line.text);
  if (match === null) throw new Fault(line, 'expected the header "p cnf VARIABLES CLAUSES"', "syntax");
  const [variables, clauses, shown] = match.slice(2).map(Number);
  return {
    kind: match[1],
    variables: bounded(variables, line),
    clauses,
    shown: match[4] ? shown : undefined,
    place: line,
  };
}

export const isMaxSat = (line: string): boolean => MAXSAT.test(line);

export const maxSatFault = (place: Place, sign = "this line"): Fault =>
  new Fault(place, `${sign} marks a MaxSAT file, which weighs clauses; only weights of literals are supported`);

export function bounded(variables: number, place: Place): number {
  if (variables <= LIMITS.symbols) return variables;
  throw new Fault(place, `a DIMACS file may have at most ${LIMITS.symbols} variables, not ${variables}`, "limit");
}
