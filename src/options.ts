/**
 * Declares options, and checks their values.
 *
 * A declaration gives an option its TypeScript type, its check, its flag and its entry in OpenAPI. The library, the
 * command and the server all check through `checkOptions`, so they refuse the same values in the same words.
 */
import { usage } from "./check.js";
import { option } from "./option-names.js";

export interface JsonSchema {
  readonly type: "boolean" | "integer" | "number" | "string" | "array" | "object";
  readonly enum?: readonly string[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly items?: JsonSchema;
  readonly additionalProperties?: Partial<JsonSchema>;
}

/** What a declaration may say besides its help. */
interface Details {
  /** What holds without the option, in words, where that is no fixed value. */
  readonly byDefault?: string;
  /** The flag, where it is not the option's name with hyphens. */
  readonly flag?: string;
  /** Whether a flag or a request may join the items of a list with commas. */
  readonly commas?: boolean;
}

export interface Option<Value = unknown> extends Details {
  readonly help: string;
  /** Absent if only a program can give a value, as for a function. The option then has no flag and no place in HTTP. */
  readonly schema?: JsonSchema;
  /** The words that complete "it must be …". */
  readonly expected: string;
  readonly accepts: (value: unknown) => value is Value;
  readonly default?: Value;
}

export type Options = Readonly<Record<string, Option>>;

/** One declaration for each property of an interface. */
export type OptionsFor<Interface> = Readonly<Record<keyof Interface, Option>>;

export type ValueOf<Declared> = Declared extends Option<infer Value> ? Value : never;

/** What a caller may pass. */
export type Values<Declared> = { readonly [Name in keyof Declared]?: ValueOf<Declared[Name]> };

/** The same, once the defaults have been filled in. */
export type WithDefaults<Declared> = Values<Declared> & {
  readonly [Name in keyof Declared as Declared[Name] extends { default: unknown } ? Name : never]: ValueOf<
    Declared[Name]
  >;
};

/** Declares an option of any kind. The functions below declare the usual kinds. */
export function custom<Value>(
  declaration: Omit<Option<Value>, "accepts">,
  accepts: (value: unknown) => boolean,
): Option<Value> {
  return { ...declaration, accepts: accepts as Option<Value>["accepts"] };
}

export function withDefault<Value>(declared: Option<Value>, value: NoInfer<Value>): Option<Value> & { default: Value } {
  return { ...declared, default: value };
}

/** A value passes if JavaScript's test of truth reads it as it was meant, so 1 and `null` pass and "false" does not. */
export const isSwitch = (value: unknown): boolean =>
  !value || value === true || value === 1 || value === "true" || value === "1";

export const onOff = (help: string): Option<boolean> =>
  custom({ help, schema: { type: "boolean" }, expected: "true or false" }, isSwitch);

export function whole(
  help: string,
  { minimum = 0, maximum, ...details }: Details & Pick<JsonSchema, "minimum" | "maximum"> = {},
): Option<number> {
  const expected = `a whole number, ${maximum === undefined ? `${minimum} or more` : `from ${minimum} to ${maximum}`}`;
  return custom(
    { help, schema: { type: "integer", minimum, maximum }, expected, ...details },
    (value) => Number.isSafeInteger(value) && Number(value) >= minimum && Number(value) <= (maximum ?? Number(value)),
  );
}

const numberThat =
  (expected: string, holds: (value: number) => boolean) =>
  (help: string, details?: Details): Option<number> =>
    custom(
      { help, schema: { type: "number", minimum: 0 }, expected, ...details },
      (value) => typeof value === "number" && holds(value),
    );

export const seconds = numberThat("a number of seconds above 0", (value) => value > 0);
export const amount = numberThat("a finite number, 0 or more", (value) => value >= 0 && Number.isFinite(value));
export const probability = numberThat("a probability, from 0 to 1", (value) => value >= 0 && value <= 1);

const isText = (value: unknown): boolean => typeof value === "string";

export const text = (help: string, details?: Details): Option<string> =>
  custom({ help, schema: { type: "string" }, expected: "a string", ...details }, isText);

export const choice = <Value extends string>(help: string, all: readonly Value[], details?: Details): Option<Value> =>
  custom({ help, schema: { type: "string", enum: all }, expected: `one of ${all.join(", ")}`, ...details }, (value) =>
    all.includes(value as Value),
  );

/** A list of strings. One string stands for a list of one. */
export function list<Value = string | readonly string[]>(
  help: string,
  details?: Details & Partial<Pick<Option, "expected">>,
  isItem: (item: unknown) => boolean = isText,
): Option<Value> {
  const schema = { type: "array", items: { type: "string" } } as const;
  return custom({ help, schema, expected: "a string or a list of strings", ...details }, (value) =>
    Array.isArray(value) ? value.every(isItem) : isItem(value),
  );
}

/** Numbers by name, which the command takes as NAME=VALUE. Each may be text such as `5%`, and is read where it is used. */
export const numbersByName = (help: string, details?: Details): Option<Readonly<Record<string, number | string>>> =>
  custom(
    {
      help,
      schema: { type: "object", additionalProperties: {} },
      expected: "a plain object from names to numbers",
      ...details,
    },
    (value) => typeof value === "object" && value !== null && !(Symbol.iterator in value),
  );

export const callback = (help: string): Option =>
  custom({ help, expected: "a function" }, (value) => value === null || typeof value === "function");

export const SIGNAL: Option<AbortSignal> = custom(
  { help: "Stops the work when it aborts", expected: "an AbortSignal" },
  (value) => typeof (value as AbortSignal | null)?.aborted === "boolean",
);

/** Splits the items of a list at their commas. A comma within double quotes is no separator. */
export const splitAtCommas = (items: readonly string[]): string[] =>
  items.flatMap((item) => item.match(/(?:"(?:\\.|[^"\\])*"|[^,])+/g) ?? []).map((item) => item.trim());

/** The error for a value that an option does not take. It quotes the text at fault, if there is one. */
export function refusal(name: string, { expected, accepts }: Option, value: unknown): Error {
  const wrong = Array.isArray(value) ? value.find((item) => !accepts(item)) : value;
  return usage(`${option(name)} must be ${expected}${isText(wrong) ? `, not ${JSON.stringify(wrong)}` : ""}`);
}

/** An option that is `undefined` counts as left out. An unknown one is refused, since it may be a misspelt one. */
export function checkOptions(declared: Options, values: unknown): void {
  if (typeof values !== "object" || values === null || Array.isArray(values))
    throw usage("the options must be an object");
  for (const name in values) {
    if (!Object.hasOwn(declared, name))
      throw usage(`unknown option ${JSON.stringify(name)}; the options are ${Object.keys(declared).join(", ")}`);
    const value = values[name as keyof object];
    if (value !== undefined && !declared[name].accepts(value)) throw refusal(name, declared[name], value);
  }
}

/** Every question passes through `withDefaults`, so each declaration is searched for its defaults only once. */
const defaults = new WeakMap<Options, [name: string, option: Option][]>();

export function withDefaults<Declared extends Options>(
  declared: Declared,
  values: Values<Declared>,
): WithDefaults<Declared> {
  if (!defaults.has(declared))
    defaults.set(
      declared,
      Object.entries(declared).filter(([, one]) => "default" in one),
    );
  const filled: Record<string, unknown> = {};
  for (const name in values) filled[name] = values[name];
  for (const [name, one] of defaults.get(declared) ?? []) if (filled[name] === undefined) filled[name] = one.default;
  return filled as WithDefaults<Declared>;
}
