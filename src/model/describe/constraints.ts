// The site's own rules, with their terms and periods.

import { DAY, HOUR } from "../../basics/duration.js";
import { groupBy } from "../../basics/memo.js";
import { sum } from "../../basics/numbers.js";
import { suggest } from "../../basics/suggest.js";
import type { Path } from "../../basics/tree.js";
import { showPath, sortedEntries } from "../../basics/tree.js";
import { billingMonths, hoursByYear } from "../../days/billing.js";
import { ruleName } from "../../scenario/rule-names.js";
import type { ConstraintSpec } from "../../scenario/schema/decisions.js";
import type { Constraint } from "../system/rules.js";
import type { SystemBuilder } from "./system-builder.js";

type Term = Pick<Constraint, "assets" | "flows">;

/** Every term that a sum can have, with a weight of 1. */
function termsOf({ assets, flows, design }: SystemBuilder): Map<string, Term> {
  const terms = new Map<string, Term>();
  const sized = assets.filter(({ unlimited }) => !unlimited);
  for (const [name, own] of groupBy(sized, ({ component, isPart }) => `${component}${isPart ? ".power" : ""}`)) {
    terms.set(`${name}.size`, { assets: own.map((asset) => [asset, "size", 1]), flows: [] });
    if (design || own.every(({ counted, min }) => counted || min > 0))
      terms.set(`${name}.units`, { assets: own.map((asset) => [asset, "units", 1]), flows: [] });
  }
  const real = flows.filter(({ mode }) => mode !== "unmet");
  for (const [name, all] of groupBy(real, ({ component, direction }) => `${component}.${direction}`)) {
    const byCarrier = groupBy(all, ({ carrier }) => carrier);
    for (const [carrier, own] of byCarrier)
      for (const key of [`${name}.${carrier}`, ...(byCarrier.size === 1 ? [name] : [])])
        terms.set(key, { assets: [], flows: own.map((flow) => [flow, 1]) });
  }
  return terms;
}

function termAt(builder: SystemBuilder, known: ReadonlyMap<string, Term>, name: string, path: Path): Term {
  const term = known.get(name);
  if (term) return term;
  const longer = [...known.keys()].filter((other) => other.startsWith(`${name}.`));
  if (longer.length > 0) throw builder.fault(path, `does not say enough. Write one of: ${longer.join(", ")}.`);
  const asset = builder.assets.find(({ component }) => name === `${component}.size` || name === `${component}.units`);
  if (asset?.unlimited) throw builder.fault(path, "is unlimited. Let it be chosen: size: {min: 0}.");
  if (asset) throw builder.fault(path, 'is not bought in units. Give it "units", or use its size.');
  throw builder.fault(path, `is no size, count or flow. ${suggest(name, known.keys())}`);
}

function periodsOf(builder: SystemBuilder, every: ConstraintSpec["every"], path: Path): Constraint["periods"] {
  const { timeline } = builder;
  const stepHours = timeline.dataset.calendar.step / HOUR;
  // A longer step of a typical day stands for several of the data, and the limit is for each of those.
  if (every === "step") return timeline.steps.map((step) => ({ steps: [step], hours: [stepHours], share: 1 }));
  if (every === "month") return billingMonths(timeline);
  if (every !== "day")
    return hoursByYear(timeline).map(({ share, hours }) => ({
      share,
      steps: hours.map(([step]) => step),
      hours: hours.map(([, own]) => own),
    }));
  if (24 % stepHours !== 0)
    throw builder.fault([...path, "every"], "needs steps that fit into a day. Change time.step, or take a month.");
  const days = timeline.typical
    ? timeline.periods.map(({ steps }) => steps)
    : [...groupBy(timeline.moments(), ({ wall, step }) => `${step.year} ${Math.floor(wall / DAY)}`).values()].map(
        (own) => own.map(({ step }) => step),
      );
  return days.map((steps) => {
    const hours = steps.map((step) => step.hours);
    return { steps, hours, share: sum(hours) < 23 ? sum(hours) / 24 : 1 };
  });
}

/** Of a design that is kept, whose sizes may have been rounded on their way here. */
function isKeptBySizes({ assets, flows, min, max }: Constraint): boolean {
  const amounts = assets.map(([asset, measure, weight]) => weight * asset.most * (measure === "size" ? asset.max : 1));
  const [total, room] = [sum(amounts), 1e-6 * sum(amounts.map(Math.abs))];
  return flows.length === 0 && total <= max + room && total >= min - room;
}

export function describeConstraints(builder: SystemBuilder, waived: readonly string[]): Constraint[] {
  const { constraints, sites } = builder.scenario.value;
  const known = constraints && termsOf(builder);
  return sortedEntries(constraints).flatMap(([name, spec]) => {
    if (waived.includes(ruleName("constraints", name))) return [];
    const path = ["constraints", name];
    const { at_least: min = -Infinity, at_most: max = Infinity, every, per } = spec;
    if (min === -Infinity && max === Infinity) throw builder.fault(path, 'needs "at_most" or "at_least".');
    if (min > max)
      throw builder.fault(path, `has an at_least of ${min}, above its at_most of ${max}. Swap or correct them.`);
    const terms = sortedEntries(spec.sum).map(([term, weight]) => ({
      weight,
      ...termAt(builder, known ?? new Map(), term, [...path, "sum", term]),
    }));
    const assets = terms.flatMap(({ assets, weight }) =>
      assets.map(([asset, measure]) => [asset, measure, weight] as const),
    );
    const flows = terms.flatMap(({ flows, weight }) => flows.map(([flow]) => [flow, weight] as const));
    if (every && flows.length === 0) builder.note([...path, "every"], "has no effect, since the sum has no flows.");
    if (per === "site" && !sites) builder.note([...path, "per"], 'has no effect without "sites".');

    const periods = flows.length > 0 ? periodsOf(builder, every, path) : [{ steps: [], hours: [], share: 1 }];
    const whole = { name: showPath(path), assets, flows, min, max, periods };
    const isOpen = (rule: Constraint) => !(builder.design && isKeptBySizes(rule));
    if (per !== "site" || !sites) return [whole].filter(isOpen);
    const homeless = [...assets, ...flows].find(([{ site }]) => site === "");
    if (homeless)
      throw builder.fault([...path, "per"], `is site, but ${homeless[0].component} stands at none. Give it "sites".`);
    return sites.flatMap((site) => {
      const [own, through] = [
        assets.filter(([asset]) => asset.site === site),
        flows.filter(([flow]) => flow.site === site),
      ];
      return own.length + through.length > 0
        ? [{ ...whole, name: `${whole.name} at ${site}`, assets: own, flows: through }].filter(isOpen)
        : [];
    });
  });
}
