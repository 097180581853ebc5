import { tidy } from "../../basics/numbers.js";
import type { Cell } from "../table.js";

/** The key under which a table or figure lays out its several values. */
export const QUANTITY = "quantity";

export interface Naming {
  readonly labels: Readonly<Record<string, string>>;
  readonly variantLabels: Readonly<Record<string, string>>;
}

const lookUp = (labels: Naming["labels"], name: string) => (Object.hasOwn(labels, name) ? labels[name] : undefined);

/** How to show one value of a key. */
export function labelOf({ labels, variantLabels }: Naming, key: string, value: Cell): string {
  if (typeof value === "number") return String(tidy(value));
  return (
    lookUp(labels, value ?? "") ?? (key === "variant" ? lookUp(variantLabels, value ?? "") : undefined) ?? value ?? ""
  );
}

export const titleOf = ({ labels }: Naming, key: string): string =>
  lookUp(labels, key) ??
  (key === QUANTITY ? "" : key.replace(/^[a-z]+$/, (word) => word[0].toUpperCase() + word.slice(1)));

export const withUnitInBrackets = ({ label, unit }: { label: string; unit: string }): string =>
  unit ? `${label} (${unit})` : label;
