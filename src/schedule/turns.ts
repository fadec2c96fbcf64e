/**
 * Cuts a recursive computation on diagrams into turns.
 *
 * A recursion cannot yield, so the table's `onTick` throws to end a turn, and the next turn calls the computation again.
 * The table's cache still has most of what was done. Turns grow, so what the cache has lost stays a small part.
 */
import { SharedProgress } from "../pool/progress.js";
import { checkDeadline, type Resources } from "../pool/resources.js";
import { TUNABLES } from "../tunables.js";
import type { Work } from "./scheduler.js";

/** A later turn has this share of the steps that its rival has had. */
const TURN_GROWTH = 0.25;

/** What a table of nodes offers for counting and interrupting its work. */
export interface Metered {
  readonly steps: number;
  readonly bytes: number;
  maxBytes: number;
  onTick: () => void;
}

export interface TurnOptions {
  /** The deadline, and the memory that the table shares with the job's other rivals. Without them it keeps its own limits. */
  readonly resources?: Resources;
  /** The bytes that the computation holds outside the table. */
  readonly otherBytes?: () => number;
  /** Ends a turn early. It is called at every tick. */
  readonly mustPause?: () => boolean;
  /**
   * For a computation that would lose much by a pause at just any tick. Its turns end where it calls `checkpoint`, unless
   * the way to the next one takes several times all its steps so far.
   */
  readonly hasCheckpoints?: boolean;
}

const PAUSE = Symbol("pause");

export function* inTurns<Result>(
  table: Metered,
  compute: (checkpoint: () => void) => Result,
  { resources, otherBytes, mustPause, hasCheckpoints }: TurnOptions = {},
): Work<Result> {
  const { onTick, steps: first } = table;
  const progress = resources && new SharedProgress(resources.progress);
  let claimed = 0;
  const keepToLimits = (): void => {
    if (resources === undefined || progress === undefined) return;
    checkDeadline(resources);
    const bytes = table.bytes + (otherBytes?.() ?? 0);
    table.maxBytes = resources.maxBytes - (progress.addBytes(bytes - claimed) - table.bytes);
    claimed = bytes;
  };
  try {
    for (;;) {
      const { firstTurn } = TUNABLES.schedule;
      const start = table.steps;
      const end = start + Math.max(firstTurn, TURN_GROWTH * (start - first));
      const latest = hasCheckpoints ? end + 8 * (end - first) : end;
      keepToLimits();
      table.onTick = () => {
        onTick();
        keepToLimits();
        if (mustPause?.() || table.steps > latest) throw PAUSE;
      };
      try {
        return compute(() => {
          if (table.steps > end) throw PAUSE;
        });
      } catch (error) {
        if (error !== PAUSE) throw error;
      } finally {
        table.onTick = onTick;
      }
      yield table.steps - start;
    }
  } finally {
    progress?.addBytes(-claimed);
  }
}
