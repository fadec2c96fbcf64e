/** Detects the encoding of a source, and decodes its bytes. */
import { Buffer, isAscii, isUtf8 } from "node:buffer";
import { ImplicateError } from "../errors.js";
import { mention } from "./fault.js";

export type Warn = (message: string) => void;

/** The width and byte order of characters. `narrow` is UTF-8 or a code page, which agree on ASCII. */
export type Layout = "narrow" | "utf16le" | "utf16be";

/** How many bytes are looked at. */
export const HEAD = 4096;

const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^1f8b/, "is compressed with gzip; unpack it first"],
  [/^fd377a58/, "is compressed with xz; unpack it first"],
  [/^425a683.314159/, "is compressed with bzip2; unpack it first"],
  [/^28b52ffd/, "is compressed with zstd; unpack it first"],
  [/^504b0304/, "is a zip archive or an office document, not plain text"],
  [/^(?:fffe0000|0000feff)/, "is UTF-32; save it as UTF-8"],
];

/** Bytes 0x80 to 0x9f of Windows-1252. Node 20's `TextDecoder` reads them as Latin-1 does, as control characters. */
const WINDOWS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/;

/** The layout that the first bytes show, and the length of the byte order mark. Throws if they show no readable text. */
export function sniff(bytes: Buffer): { readonly layout: Layout; readonly mark: number } {
  const start = bytes.toString("hex", 0, 8);
  const refusal = REFUSED.find(([magic]) => magic.test(start));
  if (refusal !== undefined) throw new ImplicateError("bad-input", `the file ${refusal[1]}`);
  if (start.startsWith("efbbbf")) return { layout: "narrow", mark: 3 };
  if (start.startsWith("fffe")) return { layout: "utf16le", mark: 2 };
  if (start.startsWith("feff")) return { layout: "utf16be", mark: 2 };
  if (looksWide(bytes, 1, 2)) return { layout: "utf16le", mark: 0 };
  return { layout: looksWide(bytes, 0, 2) ? "utf16be" : "narrow", mark: 0 };
}

/**
 * Whether most pairs of bytes, and at least `fewest`, are UTF-16 with the high byte at `high`. From ASCII to Arabic
 * that byte is NUL or another control character that no text holds.
 */
export function looksWide(bytes: Buffer, high: 0 | 1, fewest: number): boolean {
  const pairs = Math.min(bytes.length, HEAD) >> 1;
  let found = 0;
  for (let at = 0; at < 2 * pairs; at += 2) if (bytes[at + high] < 9 && bytes[at + 1 - high] !== 0) found++;
  return found >= fewest && 2 * found > pairs;
}

/** The text of whole characters. A line that is not UTF-8 is Windows-1252: U+FFFD would make different names equal. */
export function characters(bytes: Buffer, layout: Layout, warn: Warn | undefined): string {
  if (layout !== "narrow") return (layout === "utf16le" ? bytes : Buffer.from(bytes).swap16()).toString("utf16le");
  if (isUtf8(bytes)) return bytes.toString("utf8");
  let sample: string | undefined;
  const text = bytes.toString("latin1").replace(/[^\r\n]+/g, (line) => {
    const first = line.search(/[\x80-\xff]/);
    if (first < 0) return line;
    const raw = Buffer.from(line, "latin1");
    if (isUtf8(raw)) return raw.toString("utf8");
    const read = windows(line);
    sample ??= read.slice(Math.max(0, first - 20), first + 20).trim();
    return read;
  });
  warn?.(`the file is not valid UTF-8, so it was read as Windows-1252, as in ${mention(sample ?? "")}`);
  return text;
}

const windows = (latin: string): string => latin.replace(/[\x80-\x9f]/g, (byte) => WINDOWS[byte.charCodeAt(0) - 0x80]);

/** The text in the code page that its XML declaration names, if there is one and the bytes agree with it. */
export function asDeclared(bytes: Buffer, warn: Warn | undefined): string | undefined {
  const declared = DECLARATION.exec(bytes.toString("latin1", 0, HEAD))?.[1];
  if (declared === undefined || /^utf-?8$/i.test(declared) || isAscii(bytes)) return undefined;
  if (isUtf8(bytes)) {
    warn?.(`the file declares the encoding ${declared}, but is UTF-8 and was read as that`);
    return undefined;
  }
  try {
    const decoder = new TextDecoder(declared, { fatal: true });
    if (decoder.encoding.startsWith("utf-") || /ascii/i.test(declared)) return undefined;
    return decoder.encoding === "windows-1252" ? windows(bytes.toString("latin1")) : decoder.decode(bytes);
  } catch {
    warn?.(`the file cannot be read in the encoding that it declares, ${declared}`);
    return undefined;
  }
}
