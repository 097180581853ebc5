import type { Source } from "../../config/yaml.js";
import { layOutFigure } from "../figures/figure.js";
import type { FigureSpec } from "../figures/figure-spec.js";
import type { Style } from "../figures/marks.js";
import { toSvg } from "../figures/render.js";
import type { Where } from "../selection.js";
import type { TableSource } from "../sources.js";
import { figureBlock } from "./blocks.js";
import type { Html } from "./html.js";

/** One stage's results, as the page needs them. */
export interface Chapter extends TableSource {
  readonly does: string;
  readonly value: unknown;
  readonly files: Readonly<Record<string, Uint8Array>>;
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
}

/** The page's own figures come from no file, so a fault in one has no place to point to. */
const NOWHERE: Source = { value: undefined, at: () => ({ file: "report" }) };

export async function drawn(
  chapter: TableSource,
  style: Style,
  spec: FigureSpec,
  where: Where,
  caption: string,
): Promise<Html> {
  return figureBlock(
    await toSvg(layOutFigure({ sources: [chapter], where, source: NOWHERE, path: [] }, spec, style)),
    caption,
  );
}
