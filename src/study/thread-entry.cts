// The pool requires its file, and Node.js 20 aborts if a thread is ended while it requires an ES module.
export = import("./thread.js").then((thread) => thread.default);
