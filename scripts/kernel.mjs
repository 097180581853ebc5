// Compiles the interior-point kernel from AssemblyScript. That takes seconds, so the result is kept until its source changes.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const SOURCE = "src/solver/methods/interior/kernel";

export async function compileKernel(target) {
  const inputs = [...readdirSync(SOURCE).map((name) => join(SOURCE, name)), "scripts/kernel.mjs", "package-lock.json"];
  const hash = createHash("sha256");
  for (const file of inputs.filter(existsSync)) hash.update(readFileSync(file));
  const kept = `node_modules/.cache/cogent/${hash.digest("hex").slice(0, 16)}.wasm`;
  if (!existsSync(kept)) {
    const { main } = await import("assemblyscript/asc");
    const options =
      "-O3 --enable simd --disableWarning 112 --runtime stub --uncheckedBehavior always --noAssert --use abort=".split(
        " ",
      );
    const { error } = await main([join(SOURCE, "index.ts"), ...options, "--outFile", kept], { stderr: process.stderr });
    if (error) throw error;
  }
  copyFileSync(kept, target);
}
