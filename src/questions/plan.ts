/** The reply that any question gives under the option `plan`. */
import * as Type from "@sinclair/typebox";
import { oneOf, TEXT, type TypeOf } from "./reply.js";

const ATTEMPT = Type.Object({
  /** The part of the answer that it serves. */
  goal: TEXT,
  engine: TEXT,
  /** A `direct` attempt runs to its end. Rivals take turns, after one that is `first` and before one that is `late`. A `fallback` follows if they fail. */
  role: oneOf(["direct", "first", "rival", "late", "fallback"]),
  reason: TEXT,
});

export const PLAN = Type.Object({ plan: Type.Array(ATTEMPT) });

export interface Plan extends TypeOf<typeof PLAN> {}
