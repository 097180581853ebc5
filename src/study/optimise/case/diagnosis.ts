// Says why a case has no solution.

import { counted, extent, showNumber, sum } from "../../../basics/numbers.js";
import { listOf, showPath, sortedEntries } from "../../../basics/tree.js";
import { showStep } from "../../../days/timeline.js";
import { atTheirLimits } from "../../../model/binding-limits.js";
import { IMBALANCE, withSlack } from "../../../model/describe/slack.js";
import { buildModel } from "../../../model/model.js";
import { shortSessions } from "../../../model/read/flexibility.js";
import { showOwner } from "../../../model/system/flows.js";
import { magnitudeOf } from "../../../model/system/magnitude.js";
import { calendarOf } from "../../../model/system/outage-calendar.js";
import type { Plan } from "../../../model/system/plan.js";
import { poolsOf } from "../../../model/system/renewable-pools.js";
import type { Node } from "../../../model/system/rules.js";
import { operatedIn, type System } from "../../../model/system/system.js";
import { showPeriod } from "../../../scenario/periods.js";
import type { Solver } from "../../../solver/executors/cached.js";
import type { Request } from "../../../solver/job.js";
import { signOf, yearlyOfKey } from "./limits.js";
import { showAmountOf } from "./yearly-diagnosis.js";

const CONTRADICTION = "The equipment's own rules contradict each other, whatever the demands.";

/** A rule that may be what cannot be kept, and the system without it. */
interface Suspect {
  readonly charge: string;
  lifted(system: System): System;
}

function suspectsIn({ stores, choices }: System): Suspect[] {
  const levels = stores
    .filter(({ level, loss }) => level.end || (level.min > 0 && loss > 0))
    .map((store): Suspect => {
      const { end, repeats } = store.level;
      const rule = repeats ? "end as full as it starts" : end ? "reach its level.end" : "stay above its level.min";
      const free = { ...store, level: { ...store.level, min: 0, end: undefined } };
      return {
        charge: `${showOwner(store.asset)} cannot ${rule}. Check ${showPath(store.asset.path)}.level against its loss, its limits on power and what can fill or empty it.`,
        lifted: (system) => ({ ...system, stores: system.stores.map((each) => (each === store ? free : each)) }),
      };
    });
  const limits = choices.map(
    (choice): Suspect => ({
      charge: `${choice.name} allows only ${choice.atMost}, and more must be built. Raise it, or ${choice.assets.some(({ fewest, min }) => fewest * min > 0) ? "let some of the sizes be optional" : "raise a max"}.`,
      lifted: (system) => ({ ...system, choices: system.choices.filter((each) => each !== choice) }),
    }),
  );
  return [...levels, ...limits];
}

/** The rules that a scenario lays on top of its plant. */
function demandsOn(system: System): Suspect[] {
  const { timeline } = calendarOf(system);
  const constraints = system.constraints.map(
    (constraint): Suspect => ({
      charge: `No design keeps ${constraint.name} together with the demands and the other rules. Loosen it, or raise a max.`,
      lifted: (own) => ({ ...own, constraints: own.constraints.filter((each) => each !== constraint) }),
    }),
  );
  const outages = system.outages.map((outage): Suspect => {
    const from =
      outage.starts.length === 1 ? showStep(calendarOf(system), timeline.steps[outage.starts[0]]) : "all of its starts";
    const leastLoads = system.converters.some(({ minLoad, curve }) => minLoad > 0 || curve)
      ? " Only the critical load is connected, so an engine needs a store or dump: true to run below its minimum load."
      : "";
    return {
      charge: `No design carries the critical load through outages.${outage.name}: ${showNumber(outage.hours)} h without ${outage.without.join(" and ")}, from ${from}. Offer a store or a generator, or raise its max; or lower "critical", or give the demand a "lost_load_price".${leastLoads}`,
      lifted: (own) => ({ ...own, outages: own.outages.filter((each) => each !== outage) }),
    };
  });
  const reserves = system.reserves.map(
    (reserve): Suspect => ({
      charge: `No design holds reserves.${reserve.name}${reserve.site && ` at ${reserve.site}`} beside the demands. Lower its need, add to its "from", or raise a max.`,
      lifted: (own) => ({ ...own, reserves: own.reserves.filter((each) => each !== reserve) }),
    }),
  );
  return [...outages, ...reserves, ...constraints];
}

/** Lifts all suspects and puts them back one by one, to find the first with which there is no solution. */
async function culpritIn(
  system: System,
  suspects: readonly Suspect[],
  solver: Solver,
  { seconds }: Request,
): Promise<string | undefined> {
  for (let kept = 0; kept <= suspects.length && suspects.length > 0; kept++) {
    const lifted = suspects.slice(kept).reduce((rest, suspect) => suspect.lifted(rest), system);
    const { status } = await solver(buildModel(lifted).problem, { minimise: [{}], limits: [], gap: 1, seconds });
    if (status !== "optimal") return status === "infeasible" ? suspects[kept - 1]?.charge : undefined;
  }
  return undefined;
}

/** Why a system cannot run, whatever the stage's limits. Nothing, if it can. */
async function whyNotAtAll(system: System, solver: Solver, request: Request): Promise<string | undefined> {
  const rule = await culpritIn(system, demandsOn(system), solver, request);
  if (rule) return rule;
  const plain = { ...system, constraints: [], reserves: [], outages: [] };
  const physical = await imbalance(plain, solver, request);
  if (!physical) return undefined;
  const suspected = physical === CONTRADICTION ? withSlack(plain).relaxed : plain;
  return [physical, await culpritIn(suspected, suspectsIn(suspected), solver, request)].filter(Boolean).join("\n");
}

/** Finds the least shortfall or surplus with which the system could run, and says where it is. Nothing if there is none. */
async function imbalance(system: System, solver: Solver, { seconds }: Request): Promise<string | undefined> {
  const { relaxed, slacks } = withSlack(system);
  const model = buildModel(relaxed);
  const { values, status } = await solver(model.problem, {
    minimise: [{ [IMBALANCE]: 1 }],
    limits: [],
    gap: 0.01,
    seconds,
  });
  if (status === "infeasible") return CONTRADICTION;
  if (!values) return "There is no solution, and the time limit passed before the reason was found.";
  const plan = model.planOf(values);
  const [worst] = slacks
    .map((slack) => ({ ...slack, kw: extent(plan.flows[slack.flow.id]).max }))
    .sort((a, b) => b.kw - a.kw);
  return worst && worst.kw > 1e-8 * magnitudeOf(system)
    ? describe(relaxed, plan, worst.node, worst.flow.direction === "out", plan.flows[worst.flow.id])
    : describeSessions(relaxed, plan);
}

function describeSessions(system: System, plan: Plan): string | undefined {
  const [worst, ...others] = shortSessions(system, plan).filter(
    ({ flow }) => system.scenario.value.vehicles?.[flow.component].shortfall_price === undefined,
  );
  const node = system.nodes.find(({ use }) => use.includes(worst?.flow));
  if (!node) return undefined;
  const limits = atTheirLimits(system, plan, node, worst.steps[worst.steps.length - 1]);
  return `No design charges all of ${showOwner(worst.flow)}: the session that arrives on ${showStep(system, worst.arrival)} lacks ${showNumber(worst.kwh)} kWh${others.length > 0 ? `, and ${counted(others.length, "other")} fall short too` : ""}.\n${limits.length > 0 ? `At their limits then: ${limits.join(", ")}. Raise one` : `Nothing supplies ${node.carrier}. Add a market`}, or state a "shortfall_price".`;
}

function describe(system: System, plan: Plan, node: Node, short: boolean, power: Float64Array): string {
  const { steps } = system.timeline;
  const { max } = extent(power);
  const step = steps[power.indexOf(max)];
  const others = power.filter((kw) => kw > 1e-8 * magnitudeOf(system)).length - 1;
  const noun = steps.every(({ hours }) => hours === 1) ? "other hour" : "other step";
  const where = `${node.carrier}${node.site && ` at ${node.site}`}`;
  const amount = `${showNumber(max)} kW ${short ? "short" : "over"} on ${showStep(system, step)}${others > 0 ? `, and in ${counted(others, noun)}` : ""}.`;
  if (!short)
    return `No design can use up all the ${where}: ${amount}\nLet it go with dump: true on the carrier, or add a store or a market that takes it.`;
  const limits = atTheirLimits(system, plan, node, step);
  return `No design meets the demand for ${where}: ${amount}\n${limits.length > 0 ? `At their limits then: ${limits.join(", ")}.` : `Nothing supplies ${where}. Add a market or a converter that does.`}`;
}

/** Why nothing is feasible. `least` gives the least that a metric can be without limits, and `inYears` the yearly limit that fails. */
export async function whyInfeasible(
  system: System,
  solver: Solver,
  request: Request,
  limits: Readonly<Record<string, number>>,
  { least, inYears }: { least(metric: string): Promise<number>; inYears(): Promise<string | undefined> },
): Promise<string> {
  for (const own of operatedIn(system)) {
    const why = await whyNotAtAll(own, solver, request);
    const { variant, period } = own.scenario;
    const where = [system.futures && `the future "${variant}"`, period && showPeriod(period)].filter(Boolean);
    if (why) return where.length > 0 ? `In ${where.join(", in ")}: ${why}` : why;
  }
  const show = (metric: string, value: number) => showAmountOf(system, metric, value);
  for (const [metric, limit] of sortedEntries(limits).filter(([name]) => !yearlyOfKey(name))) {
    const best = await least(metric);
    const sign = signOf(metric);
    const [reached, how] = sign > 0 ? [best, ""] : [Math.max(0, -best), whyShareIsLow(system)];
    if (best > sign * limit)
      return `The limit of ${show(metric, limit)} on ${metric} cannot be met. The ${sign > 0 ? "least" : "most"} that can be reached is ${show(metric, reached)}${system.futures ? ", as a mean of the futures" : ""}.${how}`;
  }
  const inYear = await inYears();
  if (inYear) return inYear;
  if (system.pathway && !system.futures && Object.keys(limits).length === 0)
    return "Each period can be served, but no row of purchases serves them all. Raise a max, or loosen a rule.";
  if (system.futures)
    return `No one design serves all the futures${Object.keys(limits).length > 0 ? " within the limits in each" : ""}. Run them without "across" to see what each needs.`;
  return `The limits on ${Object.keys(limits).sort().join(" and ")} can each be met, but not together. Loosen one, or trace a front between them.`;
}

/** Puts a ceiling far above all loads on every flow, and names what rises to it. */
export async function whyUnbounded(system: System, solver: Solver, request: Request): Promise<string> {
  const ceiling = 1e4 * Math.max(1, magnitudeOf(system), ...system.assets.map(({ max }) => (max < Infinity ? max : 0)));
  const model = buildModel({ ...system, ceiling });
  const { values } = await solver(model.problem, { ...request, minimise: request.minimise.slice(0, 1), gap: 0.01 });
  const plan = values && model.planOf(values);
  const plans = plan?.periods ?? listOf(plan);
  const runaway = system.flows.filter(({ id }) => plans.some(({ flows }) => extent(flows[id]).max > ceiling / 100));
  const verb = ({ component, direction }: System["flows"][number]) =>
    system.scenario.value.markets?.[component] ? (direction === "out" ? " (buying)" : " (selling)") : "";
  const names = [...new Set(runaway.map((flow) => `${showOwner(flow)}${verb(flow)}`))];
  return `There is no optimum, because ${names.length > 0 ? `these gain without end: ${names.join(", ")}` : "something gains without end"}. Check the prices, and give one of them a max.`;
}

/** The ways in which a limit counts less of this system's energy as renewable than a reader might. */
function whyShareIsLow(system: System): string {
  const pools = poolsOf(system);
  const pumps = system.converters.filter(({ modes }) =>
    modes.some(({ outputs }) => sum(outputs.map(({ efficiency }) => extent(efficiency).max)) > 1),
  );
  const names = [...new Set(pumps.map(({ asset }) => asset.component))].join(" and ");
  const canLeave = pools.some(({ leaving }) => leaving.length > 0);
  return [
    pumps.length > 0 && ` The ambient heat that a heat pump (${names}) takes up does not count as renewable.`,
    system.markets.some(({ isGross }) => isGross) && " What is sold under gross metering does not count.",
    pools.some(({ stores, passages }) => stores.length > 0 || (canLeave && passages.length > 0)) &&
      " A limit takes all that is sold or wasted after a store, a converter or a link as renewable.",
  ]
    .filter(Boolean)
    .join("");
}
