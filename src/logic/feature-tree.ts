/** The tree of a feature model. Its meaning is in the statements; this is what they do not tell. */

export const GROUP_KINDS = ["mandatory", "optional", "or", "alternative", "cardinality"] as const;

export type GroupKind = (typeof GROUP_KINDS)[number];

export interface Feature {
  readonly name: string;
  /** `null` for a root. */
  readonly parent: string | null;
  /** The kind of the group that it is in; `null` for a root. */
  readonly group: GroupKind | null;
  /** Which of its parent's groups that is, from 0. */
  readonly groupIndex: number;
  /** Whether it is declared optional. A member of a group of another kind is not. */
  readonly optional: boolean;
  readonly abstract: boolean;
  /** In a group of the kind `cardinality`: how many of the members a product with the parent has. */
  readonly min?: number;
  readonly max?: number;
}
