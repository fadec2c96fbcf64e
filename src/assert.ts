/** Contracts between the parts of the program. A broken one is a fault of the program, never of its input. */

/** Whether to check the contracts that cost more than a comparison. The tests set the variable. */
export const CHECKS_CONTRACTS: boolean = process.env.IMPLICATE_CHECK_CONTRACTS === "1";

export function assert(holds: boolean, contract: string): asserts holds {
  if (!holds) throw new Error(`broken contract: ${contract}`);
}

/** Whether the first `length` numbers ascend, with none twice. */
export function isAscending(numbers: ArrayLike<number>, length: number = numbers.length): boolean {
  for (let i = 1; i < length; i++) if (numbers[i - 1] >= numbers[i]) return false;
  return true;
}

const firstSeen = new WeakMap<object, Map<string, string>>();

/** Guards a cache whose key leaves out `value`: for one owner and contract, it must never change. This is costly. */
export function assertSame(owner: object, value: unknown, contract: string): void {
  const seen = firstSeen.get(owner) ?? new Map<string, string>();
  const text = String(value);
  assert((seen.get(contract) ?? text) === text, contract);
  firstSeen.set(owner, seen.set(contract, text));
}
