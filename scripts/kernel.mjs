// Compiles the solver's kernels from AssemblyScript. That takes seconds, so each is kept until its source changes.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const SOURCE = "src/solver/kernels";
const OPTIONS =
  "-O3 --enable simd --disableWarning 112 --runtime stub --uncheckedBehavior always --noAssert --use abort=";

export async function compileKernel(name) {
  const own = readdirSync(join(SOURCE, name)).map((file) => join(SOURCE, name, file));
  const hash = createHash("sha256");
  for (const file of [...own, join(SOURCE, "arrays.ts"), "scripts/kernel.mjs", "package-lock.json"].filter(existsSync))
    hash.update(readFileSync(file));
  const kept = `node_modules/.cache/cogent/${hash.digest("hex").slice(0, 16)}.wasm`;
  if (!existsSync(kept)) {
    const { main } = await import("assemblyscript/asc");
    const { error } = await main([join(SOURCE, name, "index.ts"), ...OPTIONS.split(" "), "--outFile", kept], {
      stderr: process.stderr,
    });
    if (error) throw error;
  }
  copyFileSync(kept, `dist/${name}.wasm`);
}
