import { setFlagsFromString } from "node:v8";

/**
 * Node.js takes powers from the system's library, whose last bit differs between machines. A solver can turn that into
 * another of several equally good schedules, so V8 is told to use its own routine, in every thread.
 */
export function usePortablePowers(): void {
  setFlagsFromString("--no-use-std-math-pow");
}
