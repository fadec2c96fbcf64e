/** Contracts between the parts of the program. A broken one is a fault of the program, never of its input. */

/** Whether to check the contracts that cost more than a comparison. The tests set the variable. */
export const CHECKS_CONTRACTS: boolean = process.env.IMPLICATE_CHECK_CONTRACTS === "1";

export function assert(holds: boolean, contract: string): asserts holds {
  if (!holds) throw new Error(`broken contract: ${contract}`);
}
