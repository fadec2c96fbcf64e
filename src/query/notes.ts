/** The reasons why parts of one answer are `null` or incomplete. */
export class Notes {
  readonly #texts: string[] = [];

  /** To spread into the answer. */
  get field(): { readonly notes?: readonly string[] } {
    return this.#texts.length > 0 ? { notes: this.#texts } : {};
  }

  /** Gives `null`, to stand for the missing value. */
  add(reason: string): null {
    if (!this.#texts.includes(reason)) this.#texts.push(reason);
    return null;
  }

  undefinedDegree(): null {
    return this.add("the evidence has probability 0, so no degree is defined");
  }

  outOfReach(): null {
    return this.add("an exact degree needs a BDD that could not be built within the time and memory allowed");
  }

  unknownDegree(): null {
    return this.add("a degree depends on an assumption that has no probability");
  }
}
