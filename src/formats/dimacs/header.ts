import { LIMITS } from "../../limits.js";
import { Fault } from "../fault.js";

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
  readonly offset: number;
  readonly line: number;
}

export function parseHeader(text: string, offset: number, line: number): Header {
  const match = HEADER.exec(text);
  if (match === null) throw new Fault("syntax", offset, 'expected the header "p cnf VARIABLES CLAUSES"');
  const [, kind, variables, clauses, shown] = match;
  return {
    kind,
    variables: bounded(Number(variables), offset),
    clauses: Number(clauses),
    shown: shown === undefined ? undefined : Number(shown),
    offset,
    line,
  };
}

export const isMaxSat = (line: string): boolean => MAXSAT.test(line);

export function maxSatFault(offset: number, sign = "this line"): Fault {
  const message = `${sign} marks a MaxSAT file, which weighs clauses; only weights of literals are supported`;
  return new Fault("bad-input", offset, message);
}

export function bounded(variables: number, offset: number): number {
  if (variables <= LIMITS.symbols) return variables;
  throw new Fault("limit", offset, `a DIMACS file may have at most ${LIMITS.symbols} variables, not ${variables}`);
}
