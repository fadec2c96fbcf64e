import { mention } from "../fault.js";

const SHOWN = 12;

/** A cycle of definitions or includes, for a message. */
export function describeCycle(names: readonly string[]): string {
  const more = names.length > SHOWN ? [`… (${names.length - SHOWN} more)`] : [];
  return [...names.slice(0, SHOWN).map(mention), ...more, mention(names[0])].join(" -> ");
}
