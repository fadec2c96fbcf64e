/**
 * Races the hard parts of one base across the pool.
 *
 * The worker that owns the base starts alone, and calls for help if the work lasts. The main thread then queues an
 * assistant for each other worker. Assistants take parts that no one has, and then join those still open. The owner
 * never waits for one to start, so a pool that is busy with other files only makes the race narrower.
 */
import { BroadcastChannel, type MessagePort, receiveMessageOnPort, threadId } from "node:worker_threads";
import { OutOfMemory } from "../../diagram/node-table.js";
import { Gauge } from "../../pool/progress.js";
import type { Solved } from "../attempt.js";
import { Board } from "./race-state.js";
import { compete, type HardPart, type Track } from "./scheduler.js";

/** Starting a worker takes about this long, so less work is not worth sharing. */
const ALONE_MS = 50;
const WAIT_MS = 20;

export interface Crew {
  /** To the main thread, for calls for help. */
  readonly port: MessagePort;
  readonly assistants: number;
  readonly gauge: Int32Array;
  readonly maxBytes: number;
}

/** A call for help, as an assistant gets it. */
export interface Assistance extends Pick<Crew, "gauge" | "maxBytes"> {
  readonly parts: readonly HardPart[];
  readonly board: Int32Array;
  /** Where the owner listens for solutions. A name, since a port would die in the queue if the race ended first. */
  readonly channel: string;
}

interface Delivery {
  readonly part: number;
  readonly solved: Solved;
}

let races = 0;

/** Node.js reads a BroadcastChannel here too, though its types do not say so. */
const receive = (channel: BroadcastChannel): Delivery | undefined =>
  receiveMessageOnPort(channel as unknown as MessagePort)?.message;

/** Enters the parts that no thread has, then those that are still open. */
function tour(parts: readonly HardPart[], track: Track, deliver: (part: number, solved: Solved) => void): void {
  const { board } = track;
  const entered = new Set<number>();
  for (const isChoosy of [true, false]) {
    for (const [index, part] of parts.entries()) {
      if (entered.has(index) || board.isClosed(index) || (isChoosy && board.entered(index) > 0)) continue;
      entered.add(index);
      const solved = compete(part, index, board.enter(index), track);
      if (solved !== undefined) {
        deliver(index, solved);
        board.close(index);
      }
      board.leave(index);
    }
  }
}

export function race(parts: readonly HardPart[], { port, assistants, gauge, maxBytes }: Crew): Solved[] {
  const board = Board.of(parts.length);
  const solutions: Solved[] = [];
  const inbox = new BroadcastChannel(`implicate race ${threadId} ${races++}`);
  const wanted = Math.min(assistants, parts.length * parts[0].strategies.length - 1);
  let called = 0;
  const start = performance.now();
  const callForHelp = (): void => {
    for (; called < wanted && performance.now() - start > ALONE_MS; called++)
      port.postMessage({ parts, board: board.words, gauge, maxBytes, channel: inbox.name } satisfies Assistance);
  };
  try {
    tour(parts, { board, gauge: new Gauge(gauge), maxBytes, onTurn: callForHelp }, (part, solved) => {
      solutions[part] = solved;
    });
    for (const part of parts.keys()) {
      while (!board.isClosed(part) && !board.isDeserted(part)) board.awaitClosing(part, WAIT_MS);
    }
    for (const part of parts.keys()) {
      if (board.isClosed(part)) continue;
      if (called === 0) throw new OutOfMemory();
      // Its rivals shared the memory with other threads. Now they can have it all.
      [solutions[part]] = race([parts[part]], { port, assistants: 0, gauge, maxBytes });
    }
    for (let got = receive(inbox); got !== undefined; got = receive(inbox)) solutions[got.part] = got.solved;
    return solutions;
  } finally {
    for (const part of parts.keys()) board.close(part);
    inbox.close();
  }
}

export function assist({ parts, board, gauge, maxBytes, channel }: Assistance): void {
  tour(parts, { board: new Board(board), gauge: new Gauge(gauge), maxBytes }, (part, solved) => {
    const line = new BroadcastChannel(channel);
    line.postMessage({ part, solved } satisfies Delivery);
    line.close();
  });
}
