import { mean } from "../config/numbers.js";
import { type Path, sortedEntries } from "../config/tree.js";
import type { Timeline } from "../days/timeline.js";
import { faultAt, requireName, type Scenario } from "../scenario/scenario.js";
import type { Quantity } from "../scenario/schema/quantity.js";
import { type Expectation, resolveQuantity } from "./quantity.js";
import type { Asset, Design, Flow, Outlay, Owner, RunningCharge, StandingCharge } from "./system.js";

/** Collects the flows, assets and charges of a system while its components describe themselves. */
export class Parts {
  readonly flows: Flow[] = [];
  readonly assets: Asset[] = [];
  readonly running: RunningCharge[] = [];
  readonly standing: StandingCharge[] = [];
  readonly outlays: Outlay[] = [];
  private readonly impactPrices = new Map<string, Float64Array>();

  constructor(
    readonly scenario: Scenario,
    readonly timeline: Timeline,
    readonly design?: Design,
    readonly mayFallShort = false,
  ) {
    for (const [name, { price }] of sortedEntries(scenario.value.impacts)) {
      if (price !== undefined) this.impactPrices.set(name, this.values(price, ["impacts", name, "price"]));
    }
  }

  fault(path: Path, problem: string): Error {
    return faultAt(this.scenario, path, problem);
  }

  values(quantity: Quantity, path: Path, expected: Expectation = {}): Float64Array {
    return resolveQuantity(this.scenario, this.timeline, quantity, path, expected);
  }

  /** A limit in kW, which is no limit if it is left out. */
  limit(quantity: Quantity | undefined, path: Path): Float64Array {
    return this.values(quantity ?? Infinity, path, { min: 0 });
  }

  carrier(name: string, path: Path): string {
    requireName(this.scenario, path, name, "carrier", Object.keys(this.scenario.value.carriers ?? {}));
    return name;
  }

  impact(name: string, path: Path): string {
    requireName(this.scenario, path, name, "impact", Object.keys(this.scenario.value.impacts ?? {}));
    return name;
  }

  /** A component once for each of its sites. One that touches only shared carriers needs no site. */
  owners(path: Path, stated: "all" | readonly string[] | undefined, carriers: readonly string[]): Owner[] {
    const { sites = [], carriers: specs = {} } = this.scenario.value;
    const local = sites.length > 0 && carriers.find((carrier) => specs[carrier] && !specs[carrier].shared);
    if (stated === undefined && local)
      throw this.fault(
        path,
        `needs "sites", because ${local} is balanced at each site. List some, or write sites: all.`,
      );
    const chosen = stated === "all" ? sites : (stated ?? []);
    for (const [index, site] of chosen.entries())
      requireName(this.scenario, [...path, "sites", index], site, "site", sites);
    return (chosen.length > 0 ? chosen : [""]).map((site) => ({ site, component: String(path[1]), model: "" }));
  }

  flow({ site, component, model }: Owner, carrier: string, direction: Flow["direction"], mode = ""): Flow {
    const flow = { id: this.flows.length, site, component, model, mode, carrier, direction };
    this.flows.push(flow);
    return flow;
  }

  /** An impact with a price is charged to cost as well. */
  chargeRunning(charge: RunningCharge): void {
    this.running.push(charge);
    const price = this.impactPrices.get(charge.metric);
    if (price)
      this.running.push({
        ...charge,
        ...pricedAs(charge.metric),
        rate: charge.rate.map((rate, step) => rate * price[step]),
      });
  }

  chargeStanding(charge: Omit<StandingCharge, "yearly">, amount: number): void {
    const { years, steps } = this.timeline;
    const yearly = new Array<number>(years).fill(amount);
    this.standing.push({ ...charge, yearly });
    const price = this.impactPrices.get(charge.metric);
    if (!price) return;
    const inYear = (year: number) => {
      const own = steps.filter((step) => step.year === year);
      return (
        mean(own.map((step) => price[step.index] * step.weight * step.hours)) /
        mean(own.map((step) => step.weight * step.hours))
      );
    };
    this.standing.push({
      ...charge,
      ...pricedAs(charge.metric),
      yearly: yearly.map((each, year) => each * inYear(year)),
    });
  }

  /** Charges a quantity per kWh of a flow; a `sign` of −1 credits it. */
  chargePerKwh(
    flow: Flow,
    metric: string,
    part: string,
    quantity: Quantity | undefined,
    path: Path,
    sign = 1,
    owner: Owner = flow,
  ): void {
    if (quantity === undefined) return;
    const rate = this.values(quantity, path, { per: flow.carrier }).map((value) => sign * value);
    this.chargeRunning({ owner, metric, part, per: { flow }, rate });
  }
}

const pricedAs = (impact: string) => ({ metric: "cost", part: `${impact}_price` });
