// Bundles the command and the worker thread, because loading their modules one by one takes half of a short run.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

/** The libraries that most runs load. The others stay outside, and load when they are needed. */
const INSIDE = ["commander", "d3-array", "d3-random", "fastest-levenshtein", "internmap", "p-map", "yaml"];

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`;
}

/** As CommonJS, in which one file can hold parts that only run, and load their libraries, once they are asked for. */
function bundle(name) {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  buildSync({
    entryPoints: [`dist/${name}.js`],
    outfile: `dist/${name}.cjs`,
    ...{ bundle: true, format: "cjs", platform: "node" },
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((each) => !INSIDE.includes(each)),
    define: { "import.meta.url": "ownUrl" },
    banner: { js: '"use strict";\nconst ownUrl = require("node:url").pathToFileURL(__filename).href;' },
  });
}

export function bundleCommand() {
  bundle("cli/main");
  bundle("study/thread");
  const start = 'import { createRequire } from "node:module";\ncreateRequire(import.meta.url)("./main.cjs");';
  writeFileSync("dist/cli/main.js", `#!/usr/bin/env node\n${start}\n`);
  writeFileSync("dist/cli/LICENSES.txt", INSIDE.map(licenceOf).join("\n\n"));
}
