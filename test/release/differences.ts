/**
 * Where today's answer differs on purpose from the recorded one. `at` matches a call's name, then " > ", then the place
 * in its answer, and `now` is what must be there instead. An entry that no longer applies fails the test.
 */
export const DIFFERENCES = [
  {
    reason: "OpenAPI described a field that no reply of implied has ever had.",
    groups: ["http"],
    at: /^OpenAPI (get|post) \/implied > .*\.bounds\.terms$/,
    now: undefined,
  },
  {
    reason: "A file that is written or rewritten has format 3.",
    groups: ["examples", "library", "commands", "http"],
    at: /^(?!format-\d: |info format-).* > .*\.format$/,
    now: 3,
  },
  {
    reason: "Changing the facts of an old file rewrites it in format 3.",
    groups: ["old-files"],
    at: /: (add|retract) > \.format$/,
    now: 3,
  },
  {
    reason: "A new file has format 3.",
    groups: ["commands"],
    at: /^info fire\.db .* > \.lines\[format 2\]$/,
    now: { lines: ["format 3"] },
  },
  {
    reason: "A file with only --max-order now has its literals' BDDs, so these degrees need no search.",
    groups: ["examples"],
    at: /^(modem|network)-order: (query|faults|sensitivity) > \.via$/,
    now: "index",
  },
  {
    reason: "The same BDDs answer these questions, whose replies name a route only if it is a search.",
    groups: ["examples"],
    at: /^(modem|network)-order: (importance|conflicts|conflicts of faults|diagnose|smallest) > \.via$/,
    now: undefined,
  },
  {
    reason: "A degree that the file cannot give was searched for in silence, though a route was named. It is refused.",
    groups: ["examples"],
    at: /^(modem|network)-order: diagram > /,
    now: undefined,
  },
  {
    reason: "Questions under evidence on a hidden literal were refused, and are now answered by search.",
    groups: ["examples"],
    at: /^cooling-top: (tests|given|conflicts|conflicts of faults|diagnose|smallest|implied|prepared) > \.error$/,
    now: undefined,
  },
  ...Object.entries({
    literal: "12 values, 4275cb34ec5cd7aa",
    assumptions: "12 values, 6e11843fbd2b9a51",
    size: [1, 1, 1, 1, 1, 1, 1, 4, 1, 1, 2, 1],
    probability: "0.07 0.9 0.07 0.07 0.95 0.9 0.07 0.804384",
  }).map(([column, now]) => ({
    reason:
      "Format 3's supports view omits an assumption's row, even a right one, if a bound could hide its refutation.",
    groups: ["examples"],
    at: new RegExp(`^modem-cut: SQL supports > .${column}$`),
    now,
  })),
];
