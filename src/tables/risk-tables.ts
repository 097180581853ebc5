import { counted, showNumber } from "../basics/numbers.js";
import type { Indicator } from "../study/indicators.js";
import { PERCENTILES, type Result, spreadOf, valuesOf } from "../study/sweep/risk.js";
import type { Varied } from "../study/sweep/variation.js";
import { withUnit } from "./summary.js";
import type { Tables } from "./table.js";

/** One design under all draws. */
export interface Gamble {
  readonly variant: string;
  readonly point: number;
  readonly results: readonly Result[];
  readonly indicators: readonly Indicator[];
  unitOf(metric: string): string;
}

const metricsOf = ({ results }: Gamble) => [
  ...new Set(results.flatMap((result) => Object.keys(result ?? {}).filter((metric) => result?.[metric] !== undefined))),
];

export function riskTables(gambles: readonly Gamble[], varied: readonly Varied[]): Tables {
  return {
    samples: {
      columns: ["draw", "input", "by", "value"],
      rows: varied[0].amounts.flatMap((_, draw) =>
        varied.map(({ path, by, amounts }) => [draw + 1, path, by, amounts[draw]]),
      ),
    },
    draws: {
      columns: ["variant", "point", "draw", "metric", "value", "unit"],
      rows: gambles.flatMap((gamble) => {
        const { variant, point, results, unitOf } = gamble;
        const metrics = metricsOf(gamble);
        return results.flatMap((result, draw) =>
          metrics.map((metric) => [variant, point, draw + 1, metric, result?.[metric] ?? null, unitOf(metric)]),
        );
      }),
    },
    risk: {
      columns: [
        "variant",
        "point",
        "metric",
        "mean",
        "min",
        ...PERCENTILES.map((percent) => `p${percent}`),
        "max",
        "unit",
      ],
      rows: gambles.flatMap((gamble) =>
        metricsOf(gamble).map((metric) => [
          gamble.variant,
          gamble.point,
          metric,
          ...spreadOf(valuesOf(gamble.results, metric)),
          gamble.unitOf(metric),
        ]),
      ),
    },
  };
}

const MOST_LINES = 6;

/** A line for each design: the first, and then the others from the least mean regret on. */
export function riskSummary(gambles: readonly Gamble[]): string[] {
  const figure = ({ indicators }: Gamble, name: string) =>
    Number(indicators.find((each) => each.name === name)?.figure);
  const regretOf = (gamble: Gamble) =>
    figure(gamble, "chance_of_failure") > 0 ? Number.MAX_VALUE : figure(gamble, "mean_regret");
  const severalVariants = gambles.some(({ variant }) => variant !== gambles[0].variant);
  const [first, ...others] = gambles;
  const more =
    gambles.length > MOST_LINES
      ? [`${gambles.length - MOST_LINES} more points, with more regret, are in the tables.`]
      : [];
  const lines = [first, ...others.sort((a, b) => regretOf(a) - regretOf(b))].slice(0, MOST_LINES).flatMap((gamble) => {
    const metric = Number.isNaN(figure(gamble, "chance_of_loss")) ? "cost" : "npv";
    const values = valuesOf(gamble.results, metric);
    if (values.length === 0) return [];
    const [, , low, , , , , , high] = spreadOf(values);
    const money = gamble.unitOf("cost");
    const name =
      gambles.length > 1 ? `${severalVariants ? `${gamble.variant}, point` : "Point"} ${gamble.point}: in` : "In";
    const loss =
      metric === "npv" ? `, and the chance of a loss is ${showNumber(100 * figure(gamble, "chance_of_loss"))} %` : "";
    const regret = gambles.length > 1 ? ` Its mean regret is ${withUnit(figure(gamble, "mean_regret"), money)}.` : "";
    return `${name} 90 % of ${counted(gamble.results.length, "draw")}, ${metric === "npv" ? "NPV" : "cost"} is from ${showNumber(low)} to ${withUnit(high, money)}${loss}.${regret}`;
  });
  return [...lines, ...more];
}
