import { groupBy } from "../../config/memo.js";
import { scaled, type Term } from "../../solver/problem.js";
import type { Converter } from "../components/converter.js";
import type { Equations, Variables } from "../equations.js";

/**
 * Each year, hours run ≤ units × hours allowed. Where running units are counted, each counts its own hours.
 * Otherwise an hour counts once if there is any output (Zhang et al., 2015, Eqs. 9–10).
 */
export function limitRunningHours(
  equations: Equations,
  { asset, maxRunningHours }: Converter,
  output?: Variables,
): void {
  const { problem, system } = equations;
  const allowed = scaled(equations.sizings[asset.id].units, maxRunningHours * system.timeline.yearShare);
  const running = equations.commitments.get(asset)?.running;
  for (const steps of groupBy(equations.steps, (step) => step.year).values()) {
    if (running)
      problem.lazilyAtMost(
        steps.flatMap((step) => scaled(running(step), step.weight * step.hours)),
        allowed,
      );
    else if (output)
      problem.usageAtMost(
        steps.map((step): Term => [output.column(step), step.weight * step.hours]),
        allowed,
      );
  }
}
