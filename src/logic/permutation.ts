/** 0, 1, … */
export function identity(length: number): Int32Array {
  return new Int32Array(length).map((_, i) => i);
}

/** From the variable at each level to the level of each variable, and back. */
export function invert(order: Int32Array): Int32Array {
  const inverse = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) inverse[order[i]] = i;
  return inverse;
}

/** An order of all `length` variables that starts with these. */
export function completed(order: Int32Array, length: number): Int32Array {
  const placed = new Uint8Array(length);
  for (const variable of order) placed[variable] = 1;
  const whole = new Int32Array(length);
  whole.set(order);
  for (let variable = 0, level = order.length; variable < length; variable++) {
    if (placed[variable] === 0) whole[level++] = variable;
  }
  return whole;
}
