// Loads the compiled kernels, and hands them arrays.
import { readFileSync } from "node:fs";
import { packageFile } from "./installation.js";

/** Arrays cross as their addresses. */
export type Kernel<Calls extends string> = Record<Calls, (...words: number[]) => number> & {
  readonly memory: WebAssembly.Memory;
};

export const loadKernel = <Calls extends string>(name: string, imports?: WebAssembly.Imports): Kernel<Calls> =>
  new WebAssembly.Instance(new WebAssembly.Module(readFileSync(packageFile(`dist/${name}.wasm`))), imports)
    .exports as Kernel<Calls>;

/** Copies an array into a kernel's memory, and gives its address. */
export function copyIn(kernel: Kernel<"room">, array: ArrayBufferView): number {
  const address = kernel.room(array.byteLength) >>> 0;
  new Uint8Array(kernel.memory.buffer, address).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  return address;
}

/** It holds until the kernel is next called. */
export const floatsAt = ({ memory }: Kernel<never>, address: number, length: number): Float64Array =>
  new Float64Array(memory.buffer, address >>> 0, length);
