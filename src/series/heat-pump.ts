// COP = share_of_carnot × the temperature of the side that is wanted / (that of the warm side − that of the cold), in kelvin.

import { counted, extent, showNumber } from "../basics/numbers.js";
import { type Path, showPath } from "../basics/tree.js";
import { faultAt } from "../scenario/scenario.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import type { Setting } from "./synthetic/setting.js";

const ZERO_CELSIUS = 273.15;
const HIGHEST_COP = 15;

export function copOf(
  { scenario, calendar, series }: Setting,
  path: Path,
  spec: NonNullable<SeriesSpec["heat_pump"]>,
): { values: Float64Array; notes: string[] } {
  const { share_of_carnot: share, cooling, max = HIGHEST_COP } = spec;
  const [source, sink] = (["source", "sink"] as const).map((key) => {
    const written = spec[key];
    const values =
      typeof written === "number" ? new Float64Array(calendar.count).fill(written) : series([...path, key]);
    const odd = values.find((own) => own < -100 || own > 200);
    if (odd === undefined) return values;
    throw faultAt(
      scenario,
      [...path, key],
      `is ${showNumber(odd)}, which is no temperature in °C for a heat pump. Convert it.`,
    );
  });
  // A chiller's two sides are named in either order.
  const [cold, warm] = cooling && extent(source).max > extent(sink).max ? [sink, source] : [source, sink];
  if (warm.every((own, step) => own <= cold[step]))
    throw faultAt(scenario, path, 'has a "sink" that is never warmer than its "source". Swap or correct them.');
  const values = warm.map((own, step) =>
    own > cold[step]
      ? Math.min(max, (share * ((cooling ? cold[step] : own) + ZERO_CELSIUS)) / (own - cold[step]))
      : max,
  );
  const held = spec.max === undefined ? values.filter((own) => own === max).length : 0;
  const note = `${showPath(path.slice(0, 2))} is held at a COP of ${max} in ${counted(held, "step")}, where the temperatures are close. State a "max" to change that.`;
  return { values, notes: held > 0 ? [note] : [] };
}
