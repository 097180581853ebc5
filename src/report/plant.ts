// What a point builds, keeps and leaves out, in words.

import { groupBy } from "../basics/memo.js";
import { sum } from "../basics/numbers.js";
import { type Path, valueAt } from "../basics/tree.js";
import { ownerName } from "../figures/decision-plots.js";
import { sectionOf } from "../scenario/scenario.js";
import { labelOf } from "../tables/paper/labels.js";
import { type PointView, totalOfRows } from "../tables/point-view.js";
import { isPowerOfNothing } from "../tables/summary.js";
import type { Row } from "../tables/table.js";
import { isPathway, type ReportInputs } from "./inputs.js";

export interface Item {
  readonly component: string;
  readonly name: string;
  /** Empty, where it has no size. */
  readonly size: string;
  readonly price: number;
  readonly isNew: boolean;
}

const builtOf = (sizes: readonly Row[]) =>
  sizes.filter((row) => (row.size === null || Number(row.size) > 1e-6) && !isPowerOfNothing(row, sizes));
const ownerOfRow = ({ site, component, model }: Row) => JSON.stringify([site, component, model]);

/** What some rows of `pathway` have in a column, by equipment. */
export function amountsIn(rows: readonly Row[], column: string, { style, numbers }: ReportInputs): Item[] {
  const some = rows.filter((row) => Number(row[column]) > 1e-6 || (column === "size" && row.size === null));
  return [...groupBy(some, ownerOfRow).values()].map((own) => ({
    component: String(own[0].component),
    name: ownerName(style, own[0]),
    size: own
      .flatMap((row) => (row[column] === null ? [] : numbers.size(Number(row[column]), String(row.unit))))
      .join(", "),
    price: column === "bought" ? totalOfRows(own, "capital") : 0,
    isNew: column === "bought",
  }));
}

/** The equipment that is there at first in a point. A store's power is part of its store. */
export function itemsOf(view: PointView, reportInputs: ReportInputs): Item[] {
  const { style, numbers } = reportInputs;
  const first = view.rows("pathway").filter(({ year }) => year === 1);
  if (first.length > 0) {
    const kept = first.map((row) => ({
      ...row,
      size: row.size === null ? null : Number(row.size) - Number(row.bought),
    }));
    return [...amountsIn(first, "bought", reportInputs), ...amountsIn(kept, "size", reportInputs)];
  }
  const today = view.baselineRows("sizes");
  const paid = view
    .rows("breakdown")
    .filter(({ part, value }) => part === "capital" && value !== 0)
    .map(ownerOfRow);
  return [...groupBy(builtOf(view.rows("sizes")), ownerOfRow)].map(([owner, rows]) => {
    const sizeOf = ({ size, units, unit }: Row) =>
      size === null
        ? []
        : Number(units) > 1
          ? `${numbers.rounded(Number(units), 9)}\u00a0×\u00a0${numbers.size(Number(size) / Number(units), String(unit))}`
          : numbers.size(Number(size), String(unit));
    const prices = (view.details?.prices ?? []).filter(
      ([site, component, model]) => ownerOfRow({ site, component, model }) === owner,
    );
    const isAsToday = rows.every((row) =>
      today.some((other) => ownerOfRow(other) === owner && other.size === row.size),
    );
    const isFree =
      today.length > 0
        ? isAsToday || (!paid.includes(owner) && today.some((other) => ownerOfRow(other) === owner))
        : !paid.includes(owner);
    return {
      component: String(rows[0].component),
      name: ownerName(style, rows[0]),
      size: rows.flatMap(sizeOf).join(", "),
      price: sum(prices.map((row) => Number(row[3]))),
      isNew: !isFree && (paid.includes(owner) || rows[0].size !== null),
    };
  });
}

export const withSize = ({ name, size }: Item): string => (size ? `${name} (${size})` : name);

/** What was offered, and not built anywhere. */
export function leftOutOf(view: PointView, { style, scenario: { value } }: ReportInputs): string[] {
  const built = builtOf([...view.rows("sizes"), ...view.rows("pathway").filter(({ size }) => size !== 0)]);
  const wasOffered = (component: string) => {
    const keyAt = (...path: Path) => valueAt(value, [sectionOf(value, component) ?? "", component, ...path]);
    return [["size"], ["area"], ["units"]].every((key) => keyAt(...key) !== 0 && keyAt(...key, "max") !== 0);
  };
  const unbuilt = view
    .rows("sizes")
    .filter(({ component }) => wasOffered(String(component)) && !built.some((row) => row.component === component));
  return [...new Set(unbuilt.map(({ component }) => labelOf(style, "component", component)))];
}

/** For a cell of a table. */
export function builtIn(view: PointView, reportInputs: ReportInputs): string {
  if (isPathway(reportInputs)) {
    const steps = [...groupBy(view.rows("pathway"), (row) => row.calendar_year)].flatMap(([year, rows]) => {
      const bought = amountsIn(rows, "bought", reportInputs).map(({ name, size }) => `${name}\u00a0${size}`);
      return bought.length > 0 ? `${year}: ${bought.join(", ")}` : [];
    });
    return steps.join(". ") || "Nothing new";
  }
  const kept = reportInputs.lead
    ? itemsOf(reportInputs.lead, reportInputs)
        .filter(({ isNew }) => !isNew)
        .map(withSize)
    : [];
  const fresh = itemsOf(view, reportInputs).filter((item) => item.isNew && !kept.includes(withSize(item)));
  return fresh.map(({ name, size }) => `${name}\u00a0${size}`.trim()).join(", ") || "Nothing new";
}
