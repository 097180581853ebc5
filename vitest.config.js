import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const compiled = fileURLToPath(new URL("dist/", import.meta.url));

/** CI runs these by `npm run test:slow`. */
const SLOW = [
  "test/solver/queue.test.js",
  "test/project/{docs,studies}*.test.js",
  "test/cli/init.test.js",
  "test/project/{differential,relations}.test.js",
  "test/pipeline/faults.test.js",
  "test/study/reference-cases.test.js",
];

export default defineConfig(({ mode }) => ({
  // `npm test` has just built, and Node runs the compiled source far faster than Vitest runs its own transform of it.
  resolve: { alias: ["quick", "slow"].includes(mode) ? [{ find: /^(\.\.\/)+src\//, replacement: compiled }] : [] },
  test: {
    chaiConfig: { truncateThreshold: 400 },
    include: mode === "slow" ? SLOW : ["test/**/*.test.js"],
    exclude: mode === "quick" ? SLOW : [],
    server: { deps: { external: [/\/dist\//] } },
    // One more than the cores, since the tests of the queue and of signals mostly wait.
    maxWorkers: 3,
    // No test changes a module, and loading the source and the solver anew for each file would double the time.
    isolate: false,
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
