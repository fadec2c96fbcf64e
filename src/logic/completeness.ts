/** Which of a family's sets are there: all, all of at most some size, or just some. */
export type Completeness =
  { readonly kind: "all" } | { readonly kind: "up to"; readonly size: number } | { readonly kind: "some" };

export const ALL: Completeness = { kind: "all" };
export const SOME: Completeness = { kind: "some" };
export const upTo = (size: number): Completeness => ({ kind: "up to", size });

/** Whether no set of at most this size is missing. With no size, whether none is. */
export const covers = (completeness: Completeness, size: number | undefined): boolean =>
  completeness.kind === "all" || (completeness.kind === "up to" && size !== undefined && size <= completeness.size);
