/** The parts that replies are declared from. A reply's TypeBox schema gives both its type and its entry in OpenAPI. */
import type { Static, TProperties, TSchema, TUnsafe } from "@sinclair/typebox";
import * as Type from "@sinclair/typebox";
import { nameOfLiteral } from "../logic/names.js";
import type { Family, Item } from "../query/lists.js";

type Immutable<Value> = { readonly [Key in keyof Value]: Immutable<Value[Key]> };

/** The type of the values that a schema describes. */
export type TypeOf<Schema extends TSchema> = Immutable<Static<Schema>>;

/** A reply in which these fields are sure to be present. */
export type Having<Reply, Field extends keyof Reply> = Omit<Reply, Field> & Required<Pick<Reply, Field>>;

/** These three are spelt as OpenAPI 3.0 has them, which TypeBox's unions and records are not. */
export const orNull = <Schema extends TSchema>(schema: Schema): TUnsafe<Static<Schema> | null> =>
  Type.Unsafe({ ...schema, nullable: true });
export const oneOf = <Value extends string>(values: readonly Value[]): TUnsafe<Value> =>
  Type.Unsafe({ type: "string", enum: values });
export const byName = <Schema extends TSchema>(value: Schema): TUnsafe<Record<string, Static<Schema>>> =>
  Type.Unsafe({ type: "object", additionalProperties: value });

export const TEXT = Type.String();
export const TEXTS = Type.Array(TEXT);
export const WHOLE = Type.Integer({ minimum: 0 });
export const NUMBER = orNull(Type.Number());
/** A whole number in decimal, since it may pass 2^53. */
export const COUNT = Type.String({ pattern: "^[0-9]+$" });
export const PROBABILITY = Type.Number({ minimum: 0, maximum: 1 });
/** A degree is `null` if it needs an assumption that has no probability, if the evidence has probability 0, or if it is out of reach. */
export const DEGREE = orNull(PROBABILITY);
/** The prior probability that the evidence is possible, as a decimal string, since it may be `"3.2e-1042"`. */
export const EVIDENCE = orNull(TEXT);
export const CUT = Type.Optional(Type.Unsafe<true>(Type.Boolean()));
export const INCOMPLETE = Type.Optional(Type.Unsafe<false>(Type.Boolean()));

export const BOUNDS = Type.Object({
  lower: PROBABILITY,
  upper: PROBABILITY,
  /** How many terms were summed; 0 for an interval from BDDs. */
  terms: WHOLE,
});

export interface Bounds extends TypeOf<typeof BOUNDS> {}

/** A list of sets whose items have the properties `more` besides their own. */
export function familyWith<Entry extends Item>(more: TProperties): TUnsafe<Family<Entry>> {
  const items = Type.Array(Type.Object({ literals: TEXTS, probability: DEGREE, ...more }));
  return Type.Unsafe(Type.Object({ count: COUNT, items, cut: CUT, total: Type.Optional(COUNT), complete: INCOMPLETE }));
}

export const FAMILY = familyWith<Item>({ initiatingEvent: Type.Optional(TEXT), frequency: Type.Optional(NUMBER) });

/** What any reply may say about itself. */
export const REMARKS = {
  /** Present if the answer was searched for. */
  via: Type.Optional(oneOf(["search"])),
  /** Why a value is `null`. */
  notes: Type.Optional(TEXTS),
  /** By name, for those symbols in the reply that have one. */
  descriptions: Type.Optional(byName(TEXT)),
};

export const namesIn = (family: Family | undefined): string[] =>
  family?.items.flatMap(({ literals }) => literals.map(nameOfLiteral)) ?? [];
