import { counted, showNumber } from "../basics/numbers.js";
import type { DesignRisk } from "../study/questions/sweep/risk.js";
import { PERCENTILES, percentileOf, spreadOf, valuesOf } from "../study/questions/sweep/risk.js";
import type { VariedInput } from "../study/questions/sweep/variation.js";
import { withUnit } from "./summary.js";
import type { Tables } from "./table.js";

const metricsOf = ({ results }: DesignRisk) => [
  ...new Set(results.flatMap((result) => Object.keys(result ?? {}).filter((metric) => result?.[metric] !== undefined))),
];

export function riskTables(risks: readonly DesignRisk[], varied: readonly VariedInput[]): Tables {
  return {
    samples: {
      columns: ["draw", "input", "by", "value"],
      rows: varied[0].amounts.flatMap((_, draw) =>
        varied.map(({ path, by, amounts }) => [draw + 1, path, by, amounts[draw]]),
      ),
    },
    draws: {
      columns: ["variant", "point", "draw", "metric", "value", "unit"],
      rows: risks.flatMap((risk) => {
        const { variant, point, results, unitOf } = risk;
        const metrics = metricsOf(risk);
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
      rows: risks.flatMap((risk) =>
        metricsOf(risk).map((metric) => [
          risk.variant,
          risk.point,
          metric,
          ...spreadOf(valuesOf(risk.results, metric)),
          risk.unitOf(metric),
        ]),
      ),
    },
  };
}

const MOST_LINES = 6;

/** A line for each design: the first, and then the others from the least mean regret on. */
export function riskSummary(risks: readonly DesignRisk[]): string[] {
  const figure = ({ indicators }: DesignRisk, name: string) =>
    Number(indicators.find((each) => each.name === name)?.figure);
  const regretOf = (risk: DesignRisk) =>
    figure(risk, "chance_of_failure") > 0 ? Number.MAX_VALUE : figure(risk, "mean_regret");
  const severalVariants = risks.some(({ variant }) => variant !== risks[0].variant);
  const [first, ...others] = risks;
  const more =
    risks.length > MOST_LINES ? [`${risks.length - MOST_LINES} more points, with more regret, are in the tables.`] : [];
  const lines = [first, ...others.sort((a, b) => regretOf(a) - regretOf(b))].slice(0, MOST_LINES).flatMap((risk) => {
    const metric = Number.isNaN(figure(risk, "chance_of_loss")) ? "cost" : "npv";
    const values = valuesOf(risk.results, metric);
    if (values.length === 0) return [];
    const [low, high] = [percentileOf(values, 5), percentileOf(values, 95)];
    const money = risk.unitOf("cost");
    const name = risks.length > 1 ? `${severalVariants ? `${risk.variant}, point` : "Point"} ${risk.point}: in` : "In";
    const loss =
      metric === "npv" ? `, and the chance of a loss is ${showNumber(100 * figure(risk, "chance_of_loss"))} %` : "";
    const regret = risks.length > 1 ? ` Its mean regret is ${withUnit(figure(risk, "mean_regret"), money)}.` : "";
    return `${name} 90 % of ${counted(risk.results.length, "draw")}, ${metric === "npv" ? "NPV" : "cost"} is from ${showNumber(low)} to ${withUnit(high, money)}${loss}.${regret}`;
  });
  return [...lines, ...more];
}
