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

export class Gates {
  /** By variable: the other variables of its clauses. */
  readonly inputs: number[][];
  readonly #fanout: Int32Array;

  constructor({ variableCount, clauses, outputs }: Cnf) {
    const inputs: number[][] = Array.from({ length: variableCount }, () => []);
    clauses.forEach((clause, index) => {
      const output = outputs[index];
      if (output === NO_OUTPUT) return;
      for (const literal of clause) if (literal >> 1 !== output) inputs[output].push(literal >> 1);
    });
    this.inputs = inputs.map((list) => (list.length > 1 ? [...new Set(list)] : list));
    this.#fanout = new Int32Array(variableCount);
    for (const list of this.inputs) for (const input of list) this.#fanout[input]++;
  }

  walk(preference: Preference): Walk {
    if (preference === "written") return this.#walk(() => 0);
    const weight = new Float64Array(this.inputs.length);
    for (const variable of this.#walk(() => 0).postorder) {
      weight[variable] = Math.min(1e300, this.inputs[variable].reduce((sum, input) => sum + weight[input], 0) || 1);
    }
    if (preference === "shared")
      return this.#walk((a, b) => this.#fanout[b] - this.#fanout[a] || weight[b] - weight[a]);
    return this.#walk(preference === "heavy" ? (a, b) => weight[b] - weight[a] : (a, b) => weight[a] - weight[b]);
  }

  #walk(compare: (a: number, b: number) => number): Walk {
    const count = this.inputs.length;
    const [preorder, postorder] = [new Int32Array(count), new Int32Array(count)];
    const entered = new Uint8Array(count);
    const variables = [...this.inputs.keys()];
    const outputs = variables.filter((variable) => this.#fanout[variable] === 0).sort(compare);
    // What no output reaches lies on a cycle. A complemented entry is a gate being left.
    const stack = [...outputs, ...variables].reverse();
    for (let pre = 0, post = 0, next = stack.pop(); next !== undefined; next = stack.pop()) {
      if (next < 0) postorder[post++] = ~next;
      else if (entered[next] === 0) {
        entered[next] = 1;
        preorder[pre++] = next;
        stack.push(~next);
        for (const input of this.inputs[next].toSorted(compare).reverse()) stack.push(input);
      }
    }
    return { preorder, postorder };
  }
}
