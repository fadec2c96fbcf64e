/**
 * Orders that follow the gates and rules of a base.
 *
 * A depth-first walk from the outputs puts each gate's inputs together, which suits trees and circuits. Which input
 * to enter first changes the size of a diagram a great deal, and no choice is always best, so there are several.
 */
import { type Cnf, NO_OUTPUT } from "../../logic/cnf.js";

/** As written; or the inputs with the most, or the fewest, leaves below them; or the most shared. */
export type Preference = "written" | "heavy" | "light" | "shared";

export interface Walk {
  /** Each gate before its inputs. */
  readonly preorder: Int32Array;
  /** Each gate after its inputs, cycles aside. */
  readonly postorder: Int32Array;
}

/** By variable: the other variables of its gate's clauses. */
function inputsOf({ variableCount, clauses, outputs }: Cnf): number[][] {
  const inputs: number[][] = Array.from({ length: variableCount }, () => []);
  clauses.forEach((clause, index) => {
    const output = outputs[index];
    if (output === NO_OUTPUT) return;
    for (const literal of clause) if (literal >> 1 !== output) inputs[output].push(literal >> 1);
  });
  return inputs.map((list) => (list.length > 1 ? [...new Set(list)] : list));
}

export function walkGates(cnf: Cnf, preference: Preference): Walk {
  const inputs = inputsOf(cnf);
  const fanout = new Int32Array(inputs.length);
  for (const list of inputs) for (const input of list) fanout[input]++;
  const written = walk(inputs, fanout, () => 0);
  if (preference === "written") return written;
  const weight = new Float64Array(inputs.length);
  for (const variable of written.postorder)
    weight[variable] = Math.min(1e300, inputs[variable].reduce((sum, input) => sum + weight[input], 0) || 1);
  if (preference === "shared") return walk(inputs, fanout, (a, b) => fanout[b] - fanout[a] || weight[b] - weight[a]);
  return walk(
    inputs,
    fanout,
    preference === "heavy" ? (a, b) => weight[b] - weight[a] : (a, b) => weight[a] - weight[b],
  );
}

function walk(inputs: readonly number[][], fanout: Int32Array, compare: (a: number, b: number) => number): Walk {
  const [preorder, postorder] = [new Int32Array(inputs.length), new Int32Array(inputs.length)];
  const entered = new Uint8Array(inputs.length);
  const variables = [...inputs.keys()];
  const outputs = variables.filter((variable) => fanout[variable] === 0).sort(compare);
  // What no output reaches lies on a cycle. A complemented entry is a gate being left.
  const stack = [...outputs, ...variables].reverse();
  for (let pre = 0, post = 0, next = stack.pop(); next !== undefined; next = stack.pop()) {
    if (next < 0) postorder[post++] = ~next;
    else if (entered[next] === 0) {
      entered[next] = 1;
      preorder[pre++] = next;
      stack.push(~next);
      for (const input of inputs[next].toSorted(compare).reverse()) stack.push(input);
    }
  }
  return { preorder, postorder };
}
