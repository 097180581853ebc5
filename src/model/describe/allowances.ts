// Amounts that are allowed for each year.

import type { Path } from "../../basics/tree.js";
import { hoursByYear } from "../../days/billing.js";
import { coversAYear } from "../../days/timeline.js";
import type { Allowance } from "../system/charges.js";
import type { SystemBuilder } from "./system-builder.js";

/** A part of a year gets its share of a yearly allowance, unless it is told what is `left` of that. */
export function spansOf({ timeline }: SystemBuilder, yearly: number, left?: number): Allowance["spans"] {
  return hoursByYear(timeline).map(({ share, hours }) => ({
    year: hours[0][0].year,
    steps: hours.map(([step]) => step),
    hours: hours.map(([, own]) => own),
    most: left ?? yearly * share,
  }));
}

/** Refuses a key that tells what has gone before, unless the study is of one short span. */
export function requireShortSpan(builder: SystemBuilder, path: Path): void {
  if (coversAYear(builder.timeline) || builder.timeline.years > 1)
    throw builder.fault(
      path,
      "tells what went before a short span, but this study stands for whole years. Remove it, or shorten time.span and remove time.stands_for and finance.years.",
    );
}
