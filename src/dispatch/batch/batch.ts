/**
 * Streams a batch through the pool, in input order.
 *
 * Lines are answered in this thread for as long as that is quick, so a short batch starts no worker and a program
 * that sends one line gets its answer at once. After that, slices go to the workers, sized to take a few tens of
 * milliseconds each. One worker would be no quicker than a thread that has nothing else to do, so it gets only the
 * questions that run long. Only a few slices are in flight, so memory does not grow with the batch or with a slow reader.
 */

import { Buffer } from "node:buffer";
import { ImplicateError } from "../../errors.js";
import { LineDecoder } from "../../formats/decode.js";
import { LIMITS } from "../../limits.js";
import { type Dispatcher, INLINE_MS } from "../dispatcher.js";
import { csvHeader } from "./csv.js";
import { answerLines, type BatchOptions, type Slice } from "./lines.js";

/** A batch that has its thread to itself keeps to it for this long, while caches fill and code is optimised. */
const WARMING_MS = 300;
/** A batch goes to the workers in slices that take about this long, with this many waiting for each. */
const SLICE_MS = 25;
const SLICES_PER_WORKER = 3;

const SLICE_LINES = { first: 4, most: 16_384 };

export interface Streams {
  readonly input: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Resolves when the reader is ready for more. */
  readonly write: (chunk: string | Uint8Array) => Promise<void>;
  readonly warn?: (message: string) => void;
  readonly signal?: AbortSignal;
  /** Whether nothing else waits for this thread. */
  readonly hasThreadToItself?: boolean;
}

/** The first `lines` lines, and the rest. */
function cut({ text, line }: Slice, lines: number): [Slice, Slice] {
  let [end, count] = [0, 0];
  for (; count < lines && end < text.length; count++) end = text.indexOf("\n", end) + 1;
  return [
    { text: text.slice(0, end), line },
    { text: text.slice(end), line: line + count },
  ];
}

function checkLength(bytes: number, line: number): void {
  if (bytes > LIMITS.lineBytes)
    throw new ImplicateError("limit", `line ${line} is longer than ${LIMITS.lineBytes} bytes`);
}

/** Gives the number of lines that failed. The options have been checked. */
export async function runBatch(
  dispatcher: Dispatcher,
  options: BatchOptions,
  { input, write, warn, signal, hasThreadToItself }: Streams,
): Promise<number> {
  const warmUntil = performance.now() + (hasThreadToItself ? WARMING_MS : 0);
  const staysHere = hasThreadToItself && dispatcher.pool.size === 1;
  const inlineMs = staysHere ? WARMING_MS : INLINE_MS;
  const decoder = new LineDecoder(warn);
  /** Each resolves once its slice, and all before it, have been written. */
  const flight: Promise<void>[] = [];
  let [line, failures, unwritten, sliceLines] = [1, 0, 0, SLICE_LINES.first];

  const send = async (slice: Slice, lines: number, previous: Promise<void> | undefined): Promise<void> => {
    const [done] = await Promise.all([dispatcher.run("lines", { ...slice, options }, signal), previous]);
    failures += done.failures;
    sliceLines = Math.max(
      1,
      Math.min(SLICE_LINES.most, 2 * sliceLines, Math.floor((lines * SLICE_MS) / done.milliseconds)),
    );
    await write(done.bytes);
    unwritten--;
  };

  const take = async (text: string): Promise<void> => {
    let rest: Slice = { text, line };
    for (let goesOn = unwritten === 0; goesOn && rest.text !== ""; ) {
      const end = Math.max(performance.now() + INLINE_MS, warmUntil);
      const done = dispatcher.runner.together(() =>
        answerLines(
          rest,
          options,
          dispatcher.runner,
          (request) => dispatcher.here(request, Math.max(inlineMs, warmUntil - performance.now())),
          end,
        ),
      );
      failures += done.failures;
      goesOn = Boolean(staysHere) && done.rest.line > rest.line && performance.now() >= end;
      rest = done.rest;
      await write(done.bytes);
    }
    while (rest.text !== "") {
      if (flight.length >= SLICES_PER_WORKER * dispatcher.pool.size) await flight.shift();
      const [slice, after] = cut(rest, sliceLines);
      unwritten++;
      const sent = send(slice, after.line - slice.line, flight.at(-1));
      // Its failure is thrown when its turn comes.
      sent.catch(() => {});
      flight.push(sent);
      rest = after;
    }
    line = rest.line;
  };

  if (options.csv) await write(csvHeader(options.query, options.csv));
  try {
    for await (const chunk of input) {
      const mayBeLong = decoder.pending + chunk.length > LIMITS.lineBytes;
      const text = decoder.push(chunk);
      if (mayBeLong) checkLength(Buffer.byteLength(text.slice(0, text.indexOf("\n") + 1)) - 1, line);
      await take(text);
      checkLength(decoder.pending, line);
    }
    await take(decoder.end());
  } finally {
    await flight.at(-1);
  }
  return failures;
}
