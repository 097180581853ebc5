// Compiles the kernels from AssemblyScript. That takes seconds, so each is kept until its source changes.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const KERNELS = {
  interior: "src/solver/methods/interior/kernel",
  simplex: "src/solver/methods/simplex/kernel",
  rules: "src/simulate/kernel",
};
const OPTIONS =
  "-O3 --enable simd --disableWarning 112 --runtime stub --uncheckedBehavior always --noAssert --use abort=";

export async function compileKernels() {
  for (const [name, folder] of Object.entries(KERNELS)) await compile(name, folder);
}

async function compile(name, folder) {
  const own = readdirSync(folder).map((file) => join(folder, file));
  const hash = createHash("sha256");
  for (const file of [...own, "src/basics/kernel/arrays.ts", "scripts/kernel.mjs", "package-lock.json"].filter(
    existsSync,
  ))
    hash.update(readFileSync(file));
  const kept = `node_modules/.cache/cogent/${hash.digest("hex").slice(0, 16)}.wasm`;
  if (!existsSync(kept)) {
    const { main } = await import("assemblyscript/asc");
    const { error } = await main([join(folder, "index.ts"), ...OPTIONS.split(" "), "--outFile", kept], {
      stderr: process.stderr,
    });
    if (error) throw error;
  }
  copyFileSync(kept, `dist/${name}.wasm`);
}
