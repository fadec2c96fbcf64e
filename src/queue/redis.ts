/** BullMQ and its Redis client, which are optional, and a connection whose errors never show its password. */

import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { usage } from "../check.js";
import { ImplicateError } from "../errors.js";

/** How long to wait before connecting again, or before asking again whether Redis has loaded its data. */
const RETRY_MS = 500;

export const QUEUE = "implicate";

/** How long Redis may take to answer when a connection is opened or closed. */
const ANSWER_MS = 5000;

export interface Link {
  readonly bullmq: typeof import("bullmq");
  readonly connection: Redis;
  /** The URL without its credentials. */
  readonly address: string;
  /** What every BullMQ object is made with. */
  readonly settings: { readonly connection: Redis; readonly skipVersionCheck: boolean };
}

/** Whether Redis refused a command because its user may not run it, which no retry will change. */
export const isDenied = ({ message }: Error): boolean => /NOPERM|user executing the script|ACL failure/.test(message);

/** Redis's refusals, such as a lack of memory or of permission, are faults of the surroundings. */
export function refusal(address: string, { message }: Error): ImplicateError {
  const what = /\bOOM\b/.test(message) ? "is out of memory" : "refused a command";
  return new ImplicateError("io", `Redis at ${address} ${what}: ${message.replace(/ script: \w+, on @.*/s, "")}`);
}

/** The result of `work`, or `undefined` if Redis is too slow to give one. */
export function inTime<Result>(work: Promise<Result>): Promise<Result | undefined> {
  return Promise.race([work, sleep(ANSWER_MS, undefined, { ref: false })]);
}

function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // With an unescaped "/", "?" or "#" in it, a part of the password would pass for the host.
  if (
    parsed === undefined ||
    !/^rediss?:$/.test(parsed.protocol) ||
    !/^(\/\d*)?$/.test(parsed.pathname) ||
    (parsed.search + parsed.hash).includes("@")
  ) {
    throw usage("--queue must be a URL such as redis://:password@host:6379/0, with the password percent-encoded");
  }
  return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
}

async function load(): Promise<[typeof import("bullmq"), typeof Redis]> {
  try {
    return [await import("bullmq"), (await import("ioredis")).Redis];
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test(String((error as NodeJS.ErrnoException).code))) throw error;
    throw usage(
      '--queue needs two more packages beside implicate: run "npm install bullmq@6 ioredis@6", with -g if implicate is global',
    );
  }
}

/** Waits until Redis has loaded its data, and tells whether this user may run INFO. */
async function mayRunInfo(connection: Redis): Promise<boolean> {
  try {
    while (/^loading:1/m.test(await connection.info())) await sleep(RETRY_MS);
    return true;
  } catch (error) {
    if (isDenied(error as Error) || /unknown command/.test(String(error))) return false;
    throw error;
  }
}

/** Fails at once if Redis cannot be reached. A connection that breaks later is retried. */
export async function link(url: string): Promise<Link> {
  const address = addressOf(url);
  const [bullmq, Client] = await load();
  const connection = new Client(url, {
    lazyConnect: true,
    enableReadyCheck: false,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MS,
  });
  try {
    const hasInfo = await inTime(
      new Promise<boolean>((resolve, reject) => {
        connection.on("error", reject);
        connection
          .connect()
          .then(() => mayRunInfo(connection))
          .then(resolve, reject);
      }),
    );
    if (hasInfo === undefined) throw new Error(`no answer within ${ANSWER_MS / 1000} s`);
    // Both libraries use INFO for checks that they can do without.
    connection.options.enableReadyCheck = hasInfo;
    return { bullmq, connection, address, settings: { connection, skipVersionCheck: !hasInfo } };
  } catch (error) {
    connection.disconnect();
    const { message, code } = error as NodeJS.ErrnoException;
    throw new ImplicateError("io", `cannot reach Redis at ${address}: ${message || code}`);
  }
}

/**
 * Ends the connection once BullMQ has closed. While Redis is away or silent, closing hangs or throws outside any
 * promise, so the process is ended instead.
 */
export async function unlink(connection: Redis, close: () => Promise<void>): Promise<void> {
  const isClosed = connection.status === "ready" && (await inTime(close().then(() => true)).catch(() => false));
  if (isClosed) connection.disconnect();
  else setTimeout(() => process.exit(), RETRY_MS).unref();
}
