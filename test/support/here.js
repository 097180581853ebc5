import work from "../../src/study/thread.js";

/** An executor that does each job in the calling thread. */
export const here = { prepare() {}, run: work, async close() {} };
