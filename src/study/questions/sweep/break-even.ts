// Where a kept design stops paying, or a component drops out.

import { showNumber, tidy } from "../../../basics/numbers.js";
import { coversAYear } from "../../../days/timeline.js";
import { describeSystem } from "../../../model/model.js";
import { magnitudeOf } from "../../../model/system/magnitude.js";
import { periodsOf } from "../../../model/system/pathway.js";
import { boughtNow } from "../../../model/system/vintages.js";
import { faultAt } from "../../../scenario/scenario.js";
import { npvOf } from "../../compare/indicators.js";
import type { ForVariants, Study, StudyContext } from "../../context.js";
import { DEFAULT_OPTIONS } from "../../optimise/case/options.js";
import { countedMap } from "../../progress.js";
import type { LabelledPoints, Point } from "../points.js";
import type { Setup } from "../setup.js";
import type { SolveSettings } from "../solve-settings.js";
import { type RepeatedQuestion, repeat, repeatables } from "./repeat-question.js";
import { firstChange } from "./threshold.js";
import type { VariedInput } from "./variation.js";

type Search = ForVariants<SolveSettings & { readonly component?: string }>;

export interface BreakEven {
  readonly design?: number;
  readonly input: VariedInput;
  /** Empty if nothing changes, or if all that changes is that no solution is left. */
  readonly value: number | null;
  readonly holds: "below" | "above" | "throughout" | "nowhere";
  readonly note: string;
  /** The cases on either side. */
  readonly sides: readonly LabelledPoints[];
}

/** Refuses a search that no solve could answer. */
export function vetBreakEven(
  { settings: { component }, variants, source, path }: Search,
  { scenarios, data }: Study,
): void {
  for (const scenario of variants.map(scenarios.resolve)) {
    const timeline = data.timeline(scenario, undefined);
    if (component === undefined && !coversAYear(timeline))
      throw faultAt(source, path, "needs an NPV, which takes a year of data or time.stands_for: year.");
    if (
      component !== undefined &&
      !describeSystem(scenario, timeline).assets.some((asset) => asset.component === component)
    )
      throw faultAt(source, [...path, "component"], "has no size. Name a piece of equipment.");
  }
}

export async function findBreakEvens(
  context: StudyContext,
  setup: Setup,
  variant: string,
  search: Search,
  inputs: readonly VariedInput[],
): Promise<BreakEven[]> {
  const { settings } = search;
  const all = await repeatables(context, variant, { setup, settings, keep: !settings.component });
  const searches = all.flatMap((each) => inputs.map((input) => ({ each, input })));
  return countedMap(context.progress, "break-evens", searches, Infinity, ({ each, input }) =>
    locate(context, search, each, input),
  );
}

/** Whether the design pays, or the component is built. Where there is no solution, neither is so. */
function holdsAt(
  { settings: { component }, source, path }: Search,
  { status, costed, baseline, warnings }: Point,
): boolean {
  if (status === "no_solution" || status === "unbounded")
    throw faultAt(source, [...path, "vary"], `reaches a case that tells nothing. ${warnings[0]}`);
  if (!costed) return false;
  if (component === undefined) {
    const npv = npvOf(costed, baseline?.costed);
    if (npv !== undefined) return npv > 0;
    const why = [...warnings, ...(baseline?.warnings ?? [])][0] ?? "";
    throw faultAt(source, path, `needs an NPV, which takes a baseline with a solution. ${why}`);
  }
  // A store's power is no store.
  return periodsOf(costed).some(({ system, plan }) =>
    system.assets.some(
      (asset) =>
        asset.component === component &&
        !asset.isPart &&
        boughtNow(asset, plan.sizes[asset.id]).size > 1e-8 * magnitudeOf(system),
    ),
  );
}

async function locate(
  context: StudyContext,
  search: Search,
  each: RepeatedQuestion,
  input: VariedInput,
): Promise<BreakEven> {
  const {
    amounts: [from, to],
    ...change
  } = input;
  const { component } = search.settings;
  const [before, after] = await firstChange(from, to, async (amount) => {
    const side = await repeat(context, each, [{ ...change, amount }]);
    if (side.found.requests.length > 1)
      throw faultAt(
        search.source,
        [...search.path, "from"],
        "picks several points. Give it one set of importance factors.",
      );
    const [point] = side.found.points;
    const margin = component === undefined && point.costed ? npvOf(point.costed, point.baseline?.costed) : undefined;
    return { amount, holds: holdsAt(search, point), margin, side };
  });

  const changes = before.holds !== after.holds;
  const value = changes ? tidy((before.amount + after.amount) / 2) : null;
  const holds = changes ? (before.holds === from < to ? "below" : "above") : before.holds ? "throughout" : "nowhere";
  const show = (amount: number) => `${showNumber(amount)}${input.by === "times" ? " times its value" : ""}`;
  const subject = component ?? (each.label.length > 0 ? `Point ${each.design}` : "The design");
  const [does, doesNot] = component ? ["is built", "is not built"] : ["pays", "does not pay"];
  const unsolved = !(before.holds ? after : before).side.found.points[0].costed;
  const edge = unsolved ? " That is no break-even: beyond it, there is no solution at all." : "";
  const note =
    value === null
      ? `${subject} ${before.holds ? does : doesNot} wherever ${input.path} was tried, from ${showNumber(from)} to ${show(to)}.${unsolved ? " Some of those have no solution at all." : ""}`
      : `${subject} ${does} while ${input.path} is ${holds} ${show(value)}.${edge}`;
  const [point] = before.side.found.points;
  const isBaseline =
    component === undefined &&
    [before, after].every(({ side }) =>
      side.found.points.every(({ costed, baseline }) => costed && npvOf(costed, baseline?.costed) === 0),
    );
  const remark = isBaseline
    ? ' It costs the same as its baseline. To see where something would begin to pay, name it as the "component".'
    : Number(point.gap) > DEFAULT_OPTIONS.gap
      ? " That is only as sharp as the gap."
      : "";
  return {
    design: each.design,
    input,
    value: unsolved ? null : value,
    holds,
    note: note + remark,
    sides: [before.side, after.side],
  };
}
