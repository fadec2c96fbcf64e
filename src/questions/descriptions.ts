/** The descriptions of the symbols that a reply names, to be shown beside them. */

export interface Described {
  readonly descriptions?: Readonly<Record<string, string>>;
}

export function withDescriptions<Reply extends object>(
  descriptions: ReadonlyMap<string, string>,
  { mentions }: { mentions?(reply: Reply): Iterable<string> },
  reply: Reply,
): Reply {
  if (descriptions.size === 0 || mentions === undefined) return reply;
  const named = [...new Set(mentions(reply))].flatMap((name) =>
    descriptions.has(name) ? [[name, descriptions.get(name)]] : [],
  );
  return named.length === 0 ? reply : { ...reply, descriptions: Object.fromEntries(named) };
}

export const descriptionOf = (name: string, { descriptions }: Described): string | undefined =>
  descriptions !== undefined && Object.hasOwn(descriptions, name) ? descriptions[name] : undefined;
