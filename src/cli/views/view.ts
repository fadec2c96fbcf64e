/** A view prints one question's reply as text or CSV. A question that has no view prints JSON. */
import type { Layout } from "../../dispatch/batch/csv.js";
import { onOff } from "../../options.js";
import type { OptionsOf, QuestionName, ReplyOf } from "../../questions/index.js";
import type { Flag, Flags } from "../command.js";

/** The flags that belong to the command line and not to a question. Each view declares those that it takes. */
export interface ViewFlags {
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly perSet?: boolean;
  readonly dot?: boolean;
  readonly batch?: string;
  readonly workers?: number;
}

/** The flags, and what text must know of the base. */
export interface TextContext extends ViewFlags {
  readonly hasAssumptions: boolean;
  readonly hasFeatureTree: boolean;
}

export interface View<Options = object, Reply = object> {
  readonly flags?: Flags;
  /** The options to ask with, where the output needs other fields than were named. It refuses flags that clash. */
  options?(given: Options, flags: ViewFlags): Options;
  text?(reply: Reply, options: Options, context: TextContext): Iterable<string>;
  csv?(reply: Reply, options: Options, flags: ViewFlags): Promise<void>;
}

export type ViewOf<Name extends QuestionName> = View<OptionsOf<Name>, ReplyOf<Name>>;

export const CSV_FLAG: Flag = { ...onOff("Print CSV for a spreadsheet"), rules: { conflicts: "json" } };

/** For the questions whose answers are lists of sets. */
export const SET_FLAGS: Flags = {
  csv: CSV_FLAG,
  perSet: { ...onOff("With --csv: a row for each set"), rules: { implies: "csv" } },
};

export const layoutOf = ({ csv, perSet }: ViewFlags): Layout | undefined =>
  csv ? (perSet ? "per set" : "per query") : undefined;
