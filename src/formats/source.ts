/** A source file as bytes and as text, and the places in it. */
import { lowerBound } from "../lower-bound.js";

export interface Source {
  readonly file: string;
  readonly bytes: Uint8Array;
  /** What the file includes or imports, directly or not. */
  readonly included?: readonly Included[];
}

/** What the `href` of an include in the file `from` leads to: a file, or the reason why it was not read. */
export type Included = { readonly from: string; readonly href: string } & (Source | { readonly refusal: string });

/** Where something stands. The readers keep offsets only; lines and columns are worked out from those. */
export interface Place {
  readonly input: Input;
  readonly offset: number;
}

/** A piece of a text, and where it starts. */
export interface Word extends Place {
  readonly text: string;
}

/** A decoded source, or a text that comes from no file. */
export class Input {
  readonly text: string;
  readonly file: string;
  readonly included: readonly Included[];
  /** The offset of each newline. */
  #lineEnds: Int32Array | undefined;
  /** The index of the line that was last asked for. */
  #latest = 0;

  constructor(text: string, file = "", included: readonly Included[] = []) {
    this.text = text;
    this.file = file;
    this.included = included;
  }

  at(offset: number): Place {
    return { input: this, offset };
  }

  lineAt(offset: number): number {
    this.#lineEnds ??= lineEndsOf(this.text);
    const ends = this.#lineEnds;
    // Statements mostly come line after line.
    const isNext = ends[this.#latest] < offset && offset <= ends[this.#latest + 1];
    this.#latest = isNext ? this.#latest + 1 : lowerBound(ends.length, (index) => ends[index] < offset);
    return this.#latest + 1;
  }
}

function lineEndsOf(text: string): Int32Array {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  const ends = new Int32Array(count);
  for (let i = 0, at = -1; i < count; i++) ends[i] = at = text.indexOf("\n", at + 1);
  return ends;
}

export function endOfLine(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

export const lineOf = ({ input, offset }: Place): number => input.lineAt(offset);

/** `file:line`, for a message. */
export const where = (place: Place): string => `${place.input.file}:${lineOf(place)}`;
