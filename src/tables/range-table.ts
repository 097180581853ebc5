// The table `ranges`, and what it says in words.

import { showNumber } from "../basics/numbers.js";
import { showOwner } from "../model/system/flows.js";
import type { SizeRange } from "../study/questions/alternatives.js";
import type { Table } from "./table.js";

/** What every such design has is a must, and what none has never pays. */
function verdictOf({ ends: [least, greatest], best, isAlways, isNever }: SizeRange) {
  if (isAlways || isNever) return isAlways ? "must" : "never";
  return (least?.size ?? best) === 0 && (greatest?.size ?? best) > 0 ? "choice" : "unproven";
}

export function rangeTable(found: readonly (readonly [variant: string, SizeRange])[]): Table {
  return {
    columns: [
      "variant",
      "site",
      "component",
      "model",
      "least",
      "best",
      "greatest",
      "unit",
      "verdict",
      "least_point",
      "greatest_point",
    ],
    rows: found.map(([variant, own]) => {
      const { owner, best, unit, ends } = own;
      const [least, greatest] = ends.map((end) => end?.size ?? null);
      return [
        variant,
        owner.site,
        owner.component,
        owner.model,
        least,
        best,
        greatest,
        unit,
        verdictOf(own),
        ...ends.map((end) => end?.point ?? null),
      ];
    }),
  };
}

export function describeRange(own: SizeRange): string {
  const [least, greatest] = own.ends.map((end) => (end ? showNumber(end.size) : "an unknown size"));
  const span = `${least} to ${greatest} ${own.unit}, and best at ${showNumber(own.best)}`;
  const now = `in ${own.calendarYear}`;
  const verdicts = own.calendarYear
    ? {
        must: `must be bought ${now}: ${span}`,
        choice: `can wait: ${now}, ${span}`,
        never: `is not to be bought ${now}`,
      }
    : { must: `is a must: ${span}`, choice: `is a choice: ${span}`, never: "never pays" };
  return `${showOwner(own.owner)} ${{ ...verdicts, unproven: `has no proven verdict: ${span}` }[verdictOf(own)]}.`;
}
