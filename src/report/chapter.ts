// One stage's results, as the page reads them.

import type { FigureSpec } from "../figures/keys.js";
import type { Style } from "../figures/marks.js";
import type { Source } from "../files/yaml.js";
import type { Where } from "../tables/paper/keys.js";
import type { TableSource } from "../tables/paper/sources.js";
import { type Row, recordsOf } from "../tables/table.js";
import { figureBlock } from "./blocks.js";
import type { Html } from "./html.js";

/** One stage's results, as the page needs them. */
export interface Chapter extends TableSource {
  readonly does: string;
  readonly settings: { readonly objectives?: readonly string[] };
  /** The stages before it, nearest first. */
  readonly after: readonly { readonly name: string; readonly does: string }[];
  readonly value: unknown;
  readonly forReport: unknown;
  readonly files: Readonly<Record<string, Uint8Array>>;
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
}

/** One point of one stage. */
export interface PointRef {
  readonly chapter: Chapter;
  readonly variant: string;
  readonly point: number;
}

export function rowsAt({ chapter, variant, point }: PointRef, name: string): Row[] {
  const table = chapter.tables[name];
  return table ? recordsOf({ ...table, rows: table.rows.filter((row) => row[0] === variant && row[1] === point) }) : [];
}

/** The points that have a solution. */
export function solvedPointsOf(chapter: Chapter): PointRef[] {
  const costs = recordsOf(chapter.tables.metrics).filter(({ metric }) => metric === "cost");
  return costs.map(({ variant, point }) => ({ chapter, variant: String(variant), point: Number(point) }));
}

export const distinct = (rows: readonly Row[], key: string): string[] => [
  ...new Set(rows.map((row) => String(row[key]))),
];

/** Cost and the impacts. */

/** The page's own figures come from no file, so a fault in one has no place to point to. */
const NOWHERE: Source = { value: undefined, at: () => ({ file: "report" }) };

/** A figure as a `figure` stage would draw it. Vega is slow to load, so only a page that needs it does. */
export async function drawn(
  chapter: TableSource,
  style: Style,
  spec: FigureSpec,
  where: Where,
  caption: string,
): Promise<Html> {
  const [{ layOutFigure }, { toSvg }] = await Promise.all([
    import("../figures/figure.js"),
    import("../figures/render.js"),
  ]);
  return figureBlock(
    await toSvg(layOutFigure({ sources: [chapter], where, source: NOWHERE, path: [] }, spec, style)),
    caption,
  );
}
