import { showNumber, tidy } from "../basics/numbers.js";
import type { BreakEvenSettings } from "../pipeline/settings/risk.js";
import type { Running, Stage, Step } from "../pipeline/stage.js";
import { joinFindings, type Point } from "../pipeline/stages/shared/findings.js";
import { resultOf, solvingFiles } from "../pipeline/stages/shared/result.js";
import { checkMetrics } from "../pipeline/stages/shared/solving.js";
import { questionToRepeat, type Repeatable, repeat, repeatables, withDesign } from "../pipeline/stages/shared/sweep.js";
import { checkVaried, idleInputs, variedBy, vetCases } from "../pipeline/stages/shared/varying.js";
import { componentNames, faultAt, requireName } from "../scenario/scenario.js";
import { firstChange, MOST_PROBES } from "../study/sweep/threshold.js";
import type { Varied } from "../study/sweep/variation.js";
import { POINT_COLUMNS } from "../tables/point-tables.js";
import type { Cell } from "../tables/table.js";

const ends = ({ from, to }: { from: number; to: number }) => [from, to];
const [COMPONENT, SIZE] = (["component", "size"] as const).map((name) => POINT_COLUMNS.sizes.indexOf(name));

export const breakEven: Stage<BreakEvenSettings> = {
  takes: ["optimise", "choose"],
  check(step, surroundings) {
    const { settings, variants, source, path } = step;
    checkMetrics(step, surroundings);
    checkVaried(step, surroundings, variedBy(step, ends), settings.component === undefined);
    for (const variant of variants) {
      const known = componentNames(surroundings.family.resolve(variant).value);
      if (settings.component !== undefined)
        requireName(source, [...path, "component"], settings.component, "component", known);
      else if (surroundings.family.baselineOf(variant) === undefined)
        throw faultAt(
          source,
          path,
          'needs a "baseline" in the scenario, to tell what pays. Add one, or name a "component".',
        );
    }
  },
  vet(step, surroundings) {
    const varied = variedBy(step, ends);
    // The search goes on to values between any two, which a whole number cannot take.
    const between = varied.map(({ amounts: [from, to], ...input }) => [
      { ...input, amount: tidy(from + (to - from) / Math.PI) },
    ]);
    vetCases(step, surroundings, varied, between);
  },
  writes: solvingFiles("break_even"),
  async run(step, running) {
    const question = questionToRepeat(step, running);
    const inputs = variedBy(step, ends);
    const searchVariant = async (variant: string) => {
      const { series, solves } = await repeatables(running, { variant, question, keep: !step.settings.component });
      running.expect(inputs.length * MOST_PROBES * solves);
      const found = await Promise.all(
        series.flatMap((each) => inputs.map((input) => locate(step, running, each, series, input))),
      );
      return {
        finding: joinFindings(
          variant,
          found.flatMap(({ sides }) => sides),
        ),
        found,
      };
    };
    const all = await Promise.all(step.variants.map(searchVariant));
    const found = all.flatMap((each) => each.found);
    const result = resultOf(
      running,
      all.map(({ finding }) => finding),
      undefined,
      idleInputs(step, running, inputs, !step.settings.component),
    );
    const columns = ["variant", "design", "component", "input", "by", "from", "to", "value", "holds", "note"];
    return {
      ...result,
      tables: { ...result.tables, break_even: { columns, rows: found.map(({ row }) => row) } },
      summary: found.map(({ line }) => line),
    };
  },
};

/** Whether the design pays, or the component is built. Where there is no solution, neither is so. */
function holdsAt(
  { settings: { component }, source, path }: Step<BreakEvenSettings>,
  { rows, status, warnings }: Point,
): boolean {
  if (status === "no_solution" || status === "unbounded")
    throw faultAt(source, [...path, "vary"], `reaches a case that tells nothing. ${warnings[0]}`);
  if (!rows.metrics) return false;
  if (component === undefined) {
    const npv = rows.metrics.find(([metric]) => metric === "npv")?.[1];
    if (typeof npv === "number") return npv > 0;
    throw faultAt(
      source,
      path,
      `needs an NPV, which takes a baseline with a solution, and a year of data or time.stands_for: year. ${warnings[0] ?? ""}`,
    );
  }
  const sizes = rows.sizes?.filter((row) => row[COMPONENT] === component) ?? [];
  if (sizes.length === 0) throw faultAt(source, [...path, "component"], "has no size. Name a piece of equipment.");
  return sizes.some((row) => Number(row[SIZE] ?? 1) > 1e-6);
}

async function locate(
  step: Step<BreakEvenSettings>,
  running: Running,
  each: Repeatable,
  series: readonly Repeatable[],
  { amounts: [from, to], ...input }: Varied,
) {
  const { component } = step.settings;
  const { variant } = each.inquiry;
  const [before, after] = await firstChange(from, to, async (amount) => {
    const found = await repeat(running, each, [{ ...input, amount }], false);
    if (found.finding.requests.length > 1)
      throw faultAt(
        step.source,
        [...step.path, "from"],
        "picks several points. Give it one set of importance factors.",
      );
    return { amount, holds: holdsAt(step, found.finding.points[0]), found };
  });

  const changes = before.holds !== after.holds;
  const value = changes ? tidy((before.amount + after.amount) / 2) : null;
  const holds = changes ? (before.holds === from < to ? "below" : "above") : before.holds ? "throughout" : "nowhere";
  const show = (amount: number) => `${showNumber(amount)}${input.by === "times" ? " times its value" : ""}`;
  const subject = component ?? (series.length > 1 ? `Point ${each.design}` : "The design");
  const [does, doesNot] = component ? ["is built", "is not built"] : ["pays", "does not pay"];
  const beyond = before.holds ? after : before;
  const unsolved = !beyond.found.finding.points[0].rows.metrics;
  const edge = unsolved ? " That is no break-even: beyond it, there is no solution at all." : "";
  const note =
    value === null
      ? `${subject} ${before.holds ? does : doesNot} wherever ${input.path} was tried, from ${showNumber(from)} to ${show(to)}.${unsolved ? " Some of those have no solution at all." : ""}`
      : `${subject} ${does} while ${input.path} is ${holds} ${show(value)}.${edge}`;
  const row: Cell[] = [
    variant,
    each.design ?? null,
    component ?? "",
    input.path,
    input.by,
    from,
    to,
    unsolved ? null : value,
    holds,
    note,
  ];
  return {
    sides: [before, after].map(({ found }) => withDesign(each, series, found)),
    row,
    line: step.variants.length > 1 ? `${variant}: ${note}` : note,
  };
}
