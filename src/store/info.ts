/** What a compiled file holds. Counts of implicates are decimal strings, since they pass 2^53. */
export interface Info {
  readonly database: string;
  /** Within the production field. */
  readonly primeImplicates: string;
  /** How many of them are rows. The rest are in the diagram only. */
  readonly rows: string;
  /** The rows hold every implicate of at most this many literals; `null` if they hold all. */
  readonly completeUpTo: number | null;
  readonly consistent: boolean;
  /** `direct` if any part of the base was compiled that way. */
  readonly method: "incremental" | "direct";
  /** The names of a fault tree's top gates, or of an event tree's sequences. */
  readonly top: readonly string[];
  /** That an Open-PSA model's probabilities were worked out for. */
  readonly missionTime: number | null;
  readonly symbols: number;
  readonly assumptions: number;
  /** How many literals lie outside the production field. */
  readonly hiddenLiterals: number;
  /** The bounds of the production field; `null` where there is none. */
  readonly maxHead: number | null;
  readonly maxOrder: number | null;
  readonly cutOff: number | null;
  /** Facts included. */
  readonly statements: number;
  readonly facts: readonly string[];
  /** The version of the file format. */
  readonly format: number;
}
