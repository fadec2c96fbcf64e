/**
 * P′(f | a) and P′(f | ¬a) for every assumption a at once, which give posteriors and sensitivities.
 *
 * One pass from the root finds the probability of reaching each node. Paths through a node of a go to one side or
 * the other; paths that jump over a count for both, and are gathered in a segment tree. Nothing is subtracted.
 */
import type { Diagram } from "../diagram/diagram.js";
import { type Bdd, slotOf } from "../diagram/node-table.js";
import { ascending, type Literal } from "../logic/literal.js";
import { measureNodes } from "./measure.js";
import type { Weights } from "./weights.js";
import { Wide } from "./wide.js";

/**
 * Gives P′(f | literal), as a number that the caller may change. With choices, f must hold only where each has exactly one
 * value, and all the numbers share the factor that `measure` has then.
 */
export function cofactors(bdd: Diagram<Bdd>, weights: Weights): (literal: Literal) => Wide {
  const { nodes, root } = bdd;
  const values = measureNodes(bdd, weights);
  const levels = new Set<number>();
  for (let at = 4; at < nodes.length; at += 4) levels.add(nodes[at]);
  const places = new Map([...levels].sort(ascending).map((level, place) => [level, place]));
  const count = places.size;
  const placeOf = (ref: Bdd): number => places.get(nodes[ref & ~1]) ?? count;

  const reach = new Float64Array(values.length);
  const through = new Float64Array(6 * count);
  const over = new Float64Array(6 * count);
  const [here, flow, value, sum] = [new Wide(), new Wide(), new Wide(), new Wide()];
  const add = (to: Float64Array, index: number, amount: Wide): void => sum.load(to, index).add(amount).store(to, index);

  new Wide(1).store(reach, slotOf(root));
  for (let at = nodes.length - 4; at > 0; at -= 4) {
    const place = placeOf(at);
    for (let sign = 0; sign < 2; sign++) {
      if (here.load(reach, slotOf(at | sign)).isZero) continue;
      for (let negated = 0; negated < 2; negated++) {
        const child = nodes[at + 1 + negated] ^ sign;
        const weight = weights.of(2 * nodes[at] + negated);
        add(reach, slotOf(child), flow.assign(here).multiply(weight));
        add(through, 2 * place + negated, value.load(values, slotOf(child)).multiply(here));
        value.multiply(weight);
        for (let from = count + place + 1, to = count + placeOf(child); from < to; from >>= 1, to >>= 1) {
          if (from & 1) add(over, from++, value);
          if (to & 1) add(over, --to, value);
        }
      }
    }
  }

  const given = (literal: Literal): Wide => {
    const place = places.get(literal >> 1);
    if (place === undefined) return new Wide().load(values, slotOf(root));
    const result = new Wide().load(through, 2 * place + (literal & 1));
    for (let index = count + place; index > 0; index >>= 1) result.add(value.load(over, index));
    return result;
  };
  return (literal) => {
    if (!weights.isValue(literal >> 1)) return given(literal);
    // From the weights of the measure back to the value's own probability.
    const joint = given(literal).multiply(weights.of(literal | 1));
    return literal & 1 && !joint.isZero && !weights.probability(literal).isZero
      ? joint.divide(weights.probability(literal))
      : joint;
  };
}
