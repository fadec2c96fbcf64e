/**
 * The promise to users, as a comparison: whatever was recorded is still there with the same value, numbers to 12
 * digits. Fields and lines may be added, and a degree that was null may become a number.
 */
const DEGREE = /\.(support|plausibility|conflict|evidence|probability|proved|refuted|information|posteriors\..+)$/;
const DECIMAL = /(?<![\w.])(\d+\.\d+(?:e[-+]?\d+)?|\d+e[-+]?\d+)/;

const close = (a, b) => Math.abs(a - b) <= 1e-12 * Math.abs(a);
const isNumeric = (value) => typeof value === "number" || (typeof value === "string" && /^\d/.test(value));
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

function sameText(recorded, actual) {
  const [old, now] = [recorded.split(DECIMAL), actual.split(DECIMAL)];
  return old.length === now.length && old.every((part, i) => part === now[i] || (i % 2 && close(+part, +now[i])));
}

function lostLines(recorded, actual, path) {
  let next = 0;
  return recorded.flatMap((line) => {
    const found = actual.findIndex((candidate, i) => i >= next && sameText(line, candidate));
    if (found < 0) return [{ path: `${path}[${line}]`, recorded: line, actual: { lines: actual } }];
    next = found + 1;
    return [];
  });
}

/** Each place where `actual` breaks the promise. An array named `lines` may gain entries; any other may not. */
export function breaks(recorded, actual, path = "") {
  if (Array.isArray(recorded) && Array.isArray(actual)) {
    if (path.endsWith(".lines")) return lostLines(recorded, actual, path);
    if (recorded.length === actual.length)
      return recorded.flatMap((item, i) => breaks(item, actual[i], `${path}.${i}`));
  }
  if (isObject(recorded) && isObject(actual)) {
    // An interval stands in for a null degree, and goes with it.
    const settled = ["support", "probability"].some((key) => recorded[key] === null && isNumeric(actual[key]));
    return Object.keys(recorded)
      .filter((key) => !(settled && key === "bounds"))
      .flatMap((key) => breaks(recorded[key], actual[key], `${path}.${key}`));
  }
  const holds =
    recorded === actual ||
    (recorded === null && DEGREE.test(path) && isNumeric(actual)) ||
    (typeof recorded === "number" && typeof actual === "number" && close(recorded, actual)) ||
    (typeof recorded === "string" && typeof actual === "string" && sameText(recorded, actual));
  return holds ? [] : [{ path, recorded, actual }];
}
