// Bundles the command, because loading its modules one by one takes half of a cached run.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

/** The libraries that every run loads. The others stay outside, and load when they are needed. */
const INSIDE = ["commander", "fastest-levenshtein", "p-map", "yaml"];

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`;
}

export function bundleCommand() {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  buildSync({
    entryPoints: ["dist/cli/main.js"],
    outdir: "dist/cli",
    ...{ bundle: true, splitting: true, format: "esm", platform: "node", allowOverwrite: true },
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !INSIDE.includes(name)),
    chunkNames: "part-[hash]",
    // Two of them are CommonJS.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
    },
  });
  writeFileSync("dist/cli/LICENSES.txt", INSIDE.map(licenceOf).join("\n\n"));
}
