/** Names with `*` in them, as options take them. */
import { unquote } from "./names.js";

/** The fixed parts of a pattern: one if it is a plain name. In double quotes, a `*` is part of the name. */
export function partsOf(pattern: string): string[] {
  const quoted = unquote(pattern);
  return quoted === undefined ? pattern.normalize().split("*") : [quoted];
}

/** Whether the text is these two or more parts in order, with anything between them. */
export function matches(parts: readonly string[], text: string): boolean {
  const last = parts[parts.length - 1];
  let at = parts[0].length;
  for (const part of parts.slice(1, -1)) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return text.startsWith(parts[0]) && text.endsWith(last) && at <= text.length - last.length;
}
