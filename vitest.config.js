import { defineConfig } from "vitest/config";

const SLOW = [
  "test/{limits,package}.test.ts",
  "test/{queue,web}/*.test.ts",
  "test/store/{additions,crash,files,sql}.test.ts",
  "test/verify/{clean,faults}.test.ts",
  "test/solve/methods.test.ts",
  "test/compile/facts.test.ts",
  "test/query/{analysis,bounded}.test.ts",
  "test/**/*corpus.test.ts",
];

const common = {
  setupFiles: "test/support/setup.ts",
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Loading the source afresh for each file would take longer than most files' tests.
  isolate: false,
};

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    maxWorkers: "100%",
    projects: [
      { test: { ...common, name: "quick", include: ["test/**/*.test.ts"], exclude: SLOW } },
      { test: { ...common, name: "slow", include: SLOW } },
    ],
  },
});
