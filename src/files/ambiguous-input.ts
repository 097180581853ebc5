// An error that a key may settle.
import { stringify } from "yaml";
import { InputError, type Place } from "../basics/errors.js";

/** Keys to add to an entry. One that is undefined is to be removed. */
export type Keys = Readonly<Record<string, unknown>>;

export const inFlow = (value: unknown): string => stringify(value, { collectionStyle: "flow", lineWidth: 0 }).trim();

export const showKeys = (keys: Keys): string =>
  Object.entries(keys)
    .map(([key, value]) => (value === undefined ? `no "${key}"` : `${key}: ${inFlow(value)}`))
    .join(", ");

export interface Remedies {
  /** Each might settle it. A series tries them before it offers any: see series/advice.ts. */
  readonly tries: readonly Keys[];
  /** What to do if none does. */
  readonly otherwise?: string;
  /** Whether the one that works may be taken without asking, where an entry is being drafted. */
  readonly isSure?: boolean;
}

export class AmbiguousInput extends InputError {
  constructor(
    place: Place,
    readonly trouble: string,
    readonly remedies: Remedies,
  ) {
    super(place, `${trouble} Add ${remedies.tries.map(showKeys).join(" or ")}.`);
  }
}
