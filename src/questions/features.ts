/** The usual analyses of a feature model: its core, dead and false-optional features, and on request its tree. */
import * as Type from "@sinclair/typebox";
import type { Goal } from "../engines/engine.js";
import { GROUP_KINDS } from "../logic/feature-tree.js";
import { FALSE } from "../logic/formula.js";
import { type Clause, negate, positive } from "../logic/literal.js";
import { onOff, type Values } from "../options.js";
import { Inquiry } from "../plan/inquiry.js";
import type { OpenBase } from "../query/open-base.js";
import { required } from "../schedule/scheduler.js";
import { isHidden } from "../solve/problem.js";
import { COMMON_OPTIONS, EVIDENCE_OPTIONS, PARAMETER_OPTIONS } from "./options.js";
import type { Question } from "./question.js";
import { oneOf, orNull, REMARKS, TEXT, TEXTS, type TypeOf, WHOLE } from "./reply.js";

const OPTIONS = {
  given: EVIDENCE_OPTIONS.given,
  tree: onOff("Add the feature tree"),
  ...PARAMETER_OPTIONS,
  ...COMMON_OPTIONS,
};

const FEATURE = Type.Object({
  name: TEXT,
  parent: orNull(TEXT),
  /** The kind of the group that it is in; `null` for a root. */
  group: orNull(oneOf(GROUP_KINDS)),
  /** Which of its parent's groups that is, from 0. */
  groupIndex: WHOLE,
  optional: Type.Boolean(),
  abstract: Type.Boolean(),
  /** Of a group of the kind `cardinality`. */
  min: Type.Optional(WHOLE),
  max: Type.Optional(WHOLE),
});

const REPLY = Type.Object({
  /** In every product. */
  core: TEXTS,
  /** In no product. */
  dead: TEXTS,
  /** Declared optional, not dead, and in every product that has its parent. */
  falseOptional: TEXTS,
  /** With the option `tree`: each feature, after its parent and in the source's order. Empty if the base has no tree. */
  tree: Type.Optional(Type.Array(FEATURE)),
  descriptions: REMARKS.descriptions,
});

export interface Features extends TypeOf<typeof REPLY> {}

export const features: Question<typeof OPTIONS, Features> = {
  summary: "List a feature model's core, dead and false-optional features",
  examples: [["phone.db --given Camera", "What must, and what cannot, go with a camera?"]],
  options: OPTIONS,
  reply: REPLY,
  goals,
  answer,
  mentions: ({ core, dead, falseOptional, tree = [] }) => [
    ...core,
    ...dead,
    ...falseOptional,
    ...tree.map(({ name }) => name),
  ],
};

type Finding = "core" | "dead" | "falseOptional";

/** For each finding, the features that it may be true of, each with the clause that would show it. */
function candidatesOf({ stored }: OpenBase): Record<Finding, Map<string, Clause>> {
  const { symbols, field, names } = stored;
  const tree = stored.features() ?? [];
  const inTree = new Set(tree.map(({ name }) => name));
  const literalOf = (name: string): number => positive(names.require(name, "given"));
  const all = symbols.flatMap(({ name }, variable) =>
    inTree.has(name) || !isHidden(field, variable) ? [{ name, literal: positive(variable) }] : [],
  );
  return {
    core: new Map(all.map(({ name, literal }) => [name, [literal]])),
    dead: new Map(all.map(({ name, literal }) => [name, [negate(literal)]])),
    falseOptional: new Map(
      tree.flatMap(({ name, parent, optional }) =>
        optional && parent !== null ? [[name, [negate(literalOf(parent)), literalOf(name)]]] : [],
      ),
    ),
  };
}

function goals({ base }: Inquiry): { features: Goal<"entailed"> } {
  const clauses = Object.values(base.keep(candidatesOf)).flatMap((candidates) => [...candidates.values()]);
  return { features: { kind: "entailed", hypothesis: FALSE, clauses, searchesHidden: true } };
}

function answer(base: OpenBase, options: Values<typeof OPTIONS>): Features {
  const inquiry = new Inquiry(base, options);
  const entailed = required(inquiry.reach(goals(inquiry)).features);
  const found = (finding: Finding): string[] =>
    [...base.keep(candidatesOf)[finding]].flatMap(([name, clause]) => (entailed.has(clause) ? [name] : []));
  const dead = new Set(found("dead"));
  return {
    core: found("core"),
    dead: [...dead],
    falseOptional: found("falseOptional").filter((name) => !dead.has(name)),
    ...(options.tree && { tree: base.stored.features() ?? [] }),
  };
}
