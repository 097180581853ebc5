import { clamp, extent, sum } from "../../../basics/numbers.js";
import { hoursByYear } from "../../../days/billing.js";
import { type Step, stepBefore } from "../../../days/timeline.js";
import type { Auditor } from "../../audit/auditor.js";
import { fewestUnits, startsOf } from "../../read/accounts.js";
import type { Converter, Curve } from "../../system/components.js";
import { hasFixedUnitSize } from "../../system/flows.js";
import { recentSteps } from "./commitment.js";
import { rampAllowance } from "./ramp.js";

export function auditConverter(auditor: Auditor, converter: Converter): void {
  const { system, plan } = auditor;
  const { asset, modes, curve, availability, minLoad, committed } = converter;
  const { steps, typical } = system.timeline;
  const { size, units } = plan.sizes[asset.id];
  if (size === 0) {
    const flows = curve?.flows ?? modes.flatMap(({ input, outputs }) => [input, ...outputs.map(({ flow }) => flow)]);
    for (const power of new Set(flows.map(({ id }) => plan.flows[id])))
      auditor.atMost(asset, "its size", extent(power).max, 0);
    return;
  }
  const rated = modes.map((mode) => mode.rated.flow);
  const running = plan.running.get(asset);
  const runningSize = (step: Step) => (committed ? ((running?.[step.index] ?? 0) * size) / units : size);

  for (const step of steps) {
    const output = auditor.power(rated, step);
    auditor.atMost(asset, "its size", output, runningSize(step) * availability[step.index], step);
    if (committed) auditor.atMost(asset, "its minimum load", minLoad * runningSize(step), output, step);
    if (curve) auditCurve(auditor, converter, curve, running?.[step.index] ?? 0, step);
    for (const { input, outputs } of curve ? [] : modes) {
      for (const { flow, efficiency } of outputs)
        auditor.equal(
          asset,
          "its efficiency",
          auditor.power([flow], step),
          efficiency[step.index] * auditor.power([input], step),
          step,
        );
    }
    if (converter.oneModeAtATime)
      auditor.exclusive(
        asset,
        "one mode at a time",
        rated.map((flow) => auditor.power([flow], step)),
        step,
      );
    const before = converter.maxRamp < Infinity && stepBefore(step, typical);
    if (!before) continue;
    const { change, jump } = rampAllowance(converter, before, step);
    auditor.atMost(
      asset,
      "its ramp limit",
      Math.abs(output - auditor.power(rated, before)),
      change * size + jump * Math.abs(runningSize(step) - runningSize(before)),
      step,
    );
  }
  for (const step of running ? steps.filter(({ index }) => converter.down?.[index]) : [])
    auditor.counting.atMost(asset, "its downtime", running?.[step.index] ?? 0, 0, step);
  if (running) auditCommitment(auditor.counting, converter, running);
  const unitsNeeded = (step: Step) =>
    fewestUnits(auditor.power(rated, step), auditor.noise, { size, units }, availability[step.index]);
  for (const { share, hours } of converter.maxRunningHours < Infinity ? hoursByYear(system.timeline) : []) {
    const run = sum(hours.map(([step, counted]) => counted * (running?.[step.index] ?? unitsNeeded(step))));
    auditor.counting.atMost(asset, "its running hours", run, converter.maxRunningHours * units * share);
  }
}

function auditCommitment(
  auditor: Auditor,
  { asset, minUp, minDown, wasRunning }: Converter,
  running: Float64Array,
): void {
  const { system, plan } = auditor;
  const { steps, typical } = system.timeline;
  const { units } = plan.sizes[asset.id];
  const starts = startsOf(system, plan, asset);
  const stops = (step: Step) => {
    const before = stepBefore(step, typical);
    return Math.max(0, (before ? running[before.index] : wasRunning ? units : 0) - running[step.index]);
  };
  for (const step of steps) {
    const now = running[step.index];
    auditor.equal(asset, "a whole number of running units", now, Math.min(units, Math.max(0, Math.round(now))), step);
    if (minUp > 0)
      auditor.atMost(
        asset,
        "its min_up",
        sum(recentSteps(step, minUp, typical).map(({ index }) => starts[index])),
        now,
        step,
      );
    if (minDown > 0)
      auditor.atMost(asset, "its min_down", sum(recentSteps(step, minDown, typical).map(stops)), units - now, step);
  }
}

/** One unit must lie on a segment. Several can be spread over segments, so each flow is held within their range. */
function auditCurve(
  auditor: Auditor,
  { asset }: Converter,
  { flows, segments }: Curve,
  running: number,
  step: Step,
): void {
  // A front under rules has hundreds of points of a year each, so these are plain loops.
  const { size, units } = auditor.plan.sizes[asset.id];
  const scale = hasFixedUnitSize(asset) ? 1 : (asset.max * units) / size;
  const powers = flows.map(({ id }) => scale * auditor.plan.flows[id][step.index]);
  if (running === 1) {
    let nearest = Infinity;
    for (const { from, to } of segments) {
      const along = from[0] === to[0] ? 0 : clamp((powers[0] - from[0]) / (to[0] - from[0]), 0, 1);
      let distance = 0;
      for (let k = 0; k < powers.length; k++)
        distance = Math.max(distance, Math.abs(powers[k] - from[k] - along * (to[k] - from[k])));
      nearest = Math.min(nearest, distance);
    }
    auditor.atMost(asset, "its part-load curve", (powers[0] + nearest) / scale, powers[0] / scale, step);
    return;
  }
  for (const [k, power] of powers.entries()) {
    let min = Infinity;
    let max = -Infinity;
    for (const { from, to } of segments) {
      min = Math.min(min, from[k], to[k]);
      max = Math.max(max, from[k], to[k]);
    }
    auditor.equal(
      asset,
      "its part-load curve",
      power / scale,
      clamp(power, running * min, running * max) / scale,
      step,
    );
  }
}
