import { onOff, seconds, whole, withDefault } from "../options.js";
import { LIMIT_OPTIONS } from "../pool/options.js";

export const VERIFY_OPTIONS = {
  full: withDefault(onOff("Also check completeness, by compiling again in another order"), false),
  seed: withDefault(whole("Choose the sample of a large file"), 1),
  ...LIMIT_OPTIONS,
  timeout: seconds("Give up after this many seconds"),
};
