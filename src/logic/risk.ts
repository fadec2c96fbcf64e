/** What event trees say besides their logic: frequencies, the paths to each sequence, and totals. */

export interface Labelled {
  readonly name: string;
  readonly description?: string;
}

/** A tree that starts by itself counts as one, under the tree's name. */
export interface InitiatingEvent extends Labelled {
  readonly eventTree: string;
  readonly frequency: number | null;
}

export interface EventTreeOutline extends Labelled {
  /** In the order of their definitions, each with its states in the order of its paths. */
  readonly functionalEvents: readonly (Labelled & { readonly states: readonly string[] })[];
}

export interface Step {
  readonly eventTree: string;
  readonly functionalEvent: string;
  readonly state: string;
}

/** One of the model's tops. */
export interface Sequence {
  readonly name: string;
  readonly initiatingEvent: string;
  /** The first of the paths to it, in the order of the tree. */
  readonly paths: readonly (readonly Step[])[];
  /** How many paths there are, in decimal. */
  readonly pathCount: string;
  /** For a name that several linked trees define: the tops of which it is the union. */
  readonly unionOf?: readonly string[];
}

export interface Total extends Labelled {
  /** None of them is a union of others. */
  readonly sequences: readonly string[];
}

export interface Risk {
  readonly initiatingEvents: readonly InitiatingEvent[];
  readonly eventTrees: readonly EventTreeOutline[];
  readonly sequences: readonly Sequence[];
  /** The sequences that may hold together with another of their initiating event. All others exclude the rest. */
  readonly overlapping: readonly string[];
  readonly totals: readonly Total[];
}
