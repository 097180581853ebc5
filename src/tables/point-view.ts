// One point of one stage, read back from its tables.

import { remember } from "../basics/memo.js";
import { range, sum } from "../basics/numbers.js";
import type { Flow } from "../model/system/flows.js";
import { isBlock, stepsOf } from "./packed.js";
import type { TableSource } from "./paper/sources.js";
import type { PointDetails } from "./point-details.js";
import { POINT_COLUMNS } from "./point-tables.js";
import type { Row } from "./table.js";
import { recordsOf } from "./table.js";

export interface PointDispatch {
  /** Those of the first year. */
  readonly steps: readonly {
    readonly day: string;
    readonly time: string;
    readonly hours: number;
    readonly weight: number;
  }[];
  readonly isCalendar: boolean;
  readonly flows: readonly (Pick<Flow, "site" | "component" | "model" | "mode" | "carrier" | "direction"> & {
    readonly kw: Float64Array;
  })[];
  readonly levels: readonly { readonly site: string; readonly component: string; readonly kwh: Float64Array }[];
}

export class PointView {
  private readonly known = new Map<string, Row[]>();
  private steps: PointDispatch | undefined;

  constructor(
    readonly source: TableSource,
    readonly variant: string,
    readonly point: number,
  ) {}

  rows(name: string): Row[] {
    return remember(this.known, name, () => {
      const table = this.source.tables[name];
      return table
        ? recordsOf({
            columns: table.columns,
            rows: table.rows.filter((row) => row[0] === this.variant && row[1] === this.point),
          })
        : [];
    });
  }

  /** Nothing, where the figure does not exist. */
  metric(name: string): number | undefined {
    const value = this.rows("metrics").find(({ metric }) => metric === name)?.value;
    return typeof value === "number" ? value : undefined;
  }

  unitOf(name: string): string {
    return String(this.rows("metrics").find(({ metric }) => metric === name)?.unit ?? "");
  }

  get details(): PointDetails | undefined {
    const details = this.source.detailsByVariant?.[this.variant];
    return details?.point === this.point ? details : undefined;
  }

  baselineRows(name: "metrics" | "sizes" | "energy" | "breakdown" | "bills" | "yearly"): Row[] {
    return recordsOf({ columns: POINT_COLUMNS[name], rows: this.details?.baseline?.[name] ?? [] });
  }

  /** Its flows and levels in each step, if they were kept. */
  get running(): PointDispatch | undefined {
    const blockOf = (name: "dispatch" | "levels") =>
      this.details?.steps?.[name].find(isBlock) ??
      this.source.packed?.[name]?.rows
        .filter(isBlock)
        .find(({ lead = [] }) => lead[0] === this.variant && lead[1] === this.point);
    const [dispatch, levels] = [blockOf("dispatch"), blockOf("levels")];
    if (this.steps || !dispatch) return this.steps;
    const { count, cellsAt } = stepsOf(dispatch);
    const steps = range(count)
      .map(cellsAt)
      .filter(([year]) => year === 1)
      .map(([, day, time, hours, weight]) => ({
        day: String(day),
        time: String(time),
        hours: Number(hours),
        weight: Number(weight),
      }));
    this.steps = {
      steps,
      isCalendar: steps[0].day === "",
      flows: dispatch.series.map(({ cells, values }) => {
        const [site, component, model, mode, carrier, direction] = cells.map(String);
        return { site, component, model, mode, carrier, direction: direction === "in" ? "in" : "out", kw: values };
      }),
      levels: (levels?.series ?? []).map(({ cells: [site, component], values }) => ({
        site: String(site),
        component: String(component),
        kwh: values,
      })),
    };
    return this.steps;
  }
}

/** The points of a stage that have a solution. */
export const solvedPointsOf = (source: TableSource): PointView[] =>
  recordsOf(source.tables.metrics)
    .filter(({ metric }) => metric === "cost")
    .map(({ variant, point }) => new PointView(source, String(variant), Number(point)));

export const totalOfRows = (rows: readonly Row[], column: string): number =>
  sum(rows.map((row) => Number(row[column])));
