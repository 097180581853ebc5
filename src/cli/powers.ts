import { setFlagsFromString } from "node:v8";

/** What Node.js 20 and 22 give for 10 ** -5. */
const PORTABLE_POWER = 0.000009999999999999999;

/**
 * Node.js 24 takes powers from the system's library, whose last bit differs. A solver can turn that into another of
 * several equally good schedules, so V8 is told to use its own routine, in every thread. Older versions lack the flag.
 */
export function usePortablePowers(): void {
  if (10 ** -5 !== PORTABLE_POWER) setFlagsFromString("--no-use-std-math-pow");
}
