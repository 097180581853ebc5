import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    // One more than the cores, since the tests of the queue and of signals mostly wait.
    maxWorkers: 3,
    // No test changes a module, and loading the source and the solver anew for each file would double the time.
    isolate: false,

    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
