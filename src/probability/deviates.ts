/** Draws from the random deviates of the expression language. */
import { createCipheriv, createHash } from "node:crypto";
import { randomBeta, randomGamma, randomNormal } from "d3-random";
import type { Sampling, Value } from "../logic/expression/evaluate.js";
import { binsOf, sum } from "../logic/expression/operations.js";

const ZEROS = new Uint8Array(16_384);

/**
 * Uniform numbers between 0 and 1, from the key stream of AES. Each seed has as many independent streams as are wanted,
 * and any thread can start any of them at once.
 */
function uniformStream(seed: number, stream: number): Value {
  const key = createHash("sha256").update(`${seed} ${stream}`).digest();
  const cipher = createCipheriv("aes-256-ctr", key, new Uint8Array(16));
  const bytes = new Uint8Array(ZEROS.length);
  const words = new DataView(bytes.buffer);
  let at = bytes.length;
  return () => {
    if (at === bytes.length) {
      bytes.set(cipher.update(ZEROS));
      at = 0;
    }
    at += 8;
    return ((words.getUint32(at - 8, true) >>> 12) * 2 ** 32 + words.getUint32(at - 4, true) + 0.5) / 2 ** 52;
  };
}

/** The quantile of the standard normal distribution, by Newton's method on the series of its integral. */
export function normalQuantile(level: number): number {
  if (level === 0 || level === 1) return (level - 0.5) * Number.POSITIVE_INFINITY;
  let z = 0;
  for (let round = 0, step = 1; round < 50 && Math.abs(step) > 1e-14; round++) {
    let series = 0;
    for (let term = z, n = 3; series + term !== series; term *= (z * z) / n, n += 2) series += term;
    step = (level - 0.5) * Math.sqrt(2 * Math.PI) * Math.exp((z * z) / 2) - series;
    z += step;
  }
  return z;
}

export function samplerOf(seed: number, stream: number): Sampling["sampler"] {
  const uniform = uniformStream(seed, stream);
  const [normal, gamma, beta] = [
    randomNormal.source(uniform)(),
    randomGamma.source(uniform),
    randomBeta.source(uniform),
  ];
  let last = { level: 0.5, z: 0 };
  const lognormal =
    (mu: number, sigma: number): Value =>
    () =>
      Math.exp(mu + sigma * normal());
  return (tag, values) => {
    const [a, b, level] = values;
    if (tag === "uniform-deviate") return () => a + (b - a) * uniform();
    if (tag === "normal-deviate") return () => a + b * normal();
    if (tag === "gamma-deviate") return gamma(a, b);
    if (tag === "beta-deviate") return beta(a, b);
    if (tag === "histogram") return histogram(values, uniform);
    if (values.length === 2) return lognormal(a, b);
    // The error factor is the quantile at the confidence level, over the median.
    if (last.level !== level) last = { level, z: normalQuantile(level) };
    const sigma = b === 1 ? 0 : Math.log(b) / last.z;
    return Number.isFinite(sigma * last.z) || b === 1
      ? lognormal(Math.log(a) - sigma ** 2 / 2, sigma)
      : () => Number.NaN;
  };
}

function histogram(values: readonly number[], uniform: Value): Value {
  const bins = binsOf(values).filter(({ weight }) => weight > 0);
  const total = sum(bins.map(({ weight }) => weight));
  return () => {
    let left = total * uniform();
    for (const [i, { from, to, weight }] of bins.entries()) {
      if (left < weight || i === bins.length - 1) return from + (to - from) * uniform();
      left -= weight;
    }
    return Number.NaN;
  };
}
