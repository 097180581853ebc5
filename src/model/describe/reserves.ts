// The reserves of a scenario, at each balance that they are for.

import { hoursIn } from "../../basics/duration.js";
import { type Path, sortedEntries } from "../../basics/tree.js";
import { ruleName } from "../../scenario/rule-names.js";
import { requireName } from "../../scenario/scenario.js";
import type { Quantity } from "../../scenario/schema/quantity.js";
import { timesPrice } from "../system/charges.js";
import { type Asset, auxiliaryKey, type Flow } from "../system/flows.js";
import { heldFor, type Reserve } from "../system/rules.js";
import type { System } from "../system/system.js";
import type { SystemBuilder } from "./system-builder.js";

type Described = Pick<System, "demands" | "converters" | "stores" | "renewables">;

export function describeReserves(builder: SystemBuilder, parts: Described, waived: readonly string[]): Reserve[] {
  const { reserves, carriers } = builder.scenario.value;
  return sortedEntries(reserves).flatMap(([name, spec]) => {
    const path = ["reserves", name];
    const carrier = builder.carrier(spec.carrier, [...path, "carrier"]);
    if (Object.keys(spec.need ?? {}).length === 0 && (spec.need || spec.price === undefined))
      throw builder.fault(path, 'needs a "price", or a "need" such as {of_load: 0.1}.');
    if (spec.need && spec.max !== undefined)
      throw builder.fault([...path, "max"], 'cannot stand beside "need". Remove one of the two.');
    const holders = spec.from.flatMap((own, index) =>
      holdersNamed(builder, parts, own, carrier, [...path, "from", index]),
    );
    if (spec.lasts && !holders.some(({ unit }) => unit === "kWh"))
      builder.note([...path, "lasts"], "has no effect, since no store holds it.");
    const amount = (key: string, quantity: Quantity = 0) =>
      builder.values(quantity, [...path, "need", key], { min: 0 });
    const price =
      spec.price === undefined ? undefined : builder.price(spec.price, [...path, "price"], { per: carrier, min: 0 });
    const isShared = carriers?.[carrier].shared;
    if (isShared && spec.sites) builder.note([...path, "sites"], `has no effect, since ${carrier} is shared.`);
    if (waived.includes(ruleName("reserves", name))) return [];

    return builder.owners(path, isShared ? undefined : spec.sites, [carrier]).map(({ site }) => {
      const here = (some: readonly { flow: Flow }[]) =>
        some.flatMap(({ flow }) => (flow.carrier === carrier && (!site || flow.site === site) ? flow : []));
      const { kw, of_load: ofLoad, of_renewables: ofRenewables } = spec.need ?? {};
      const shares = [
        ...(ofLoad === undefined ? [] : [{ flows: here(parts.demands), share: amount("of_load", ofLoad) }]),
        ...(ofRenewables === undefined
          ? []
          : [{ flows: here(parts.renewables), share: amount("of_renewables", ofRenewables) }]),
      ];
      const reserve = {
        name,
        site,
        holders: holders.filter((asset) => asset.most > 0 && (!site || asset.site === site)),
        need: spec.need && { kw: amount("kw", kw), shares },
        max: builder.values(spec.max ?? Infinity, [...path, "max"], { min: 0 }),
        lasts: hoursIn(spec.lasts ?? "1h"),
      };
      for (const owner of reserve.holders) {
        const per = { auxiliary: auxiliaryKey(owner, heldFor(reserve)) };
        if (price) builder.chargeRunning({ owner, metric: "cost", part: "reserve", per, ...timesPrice(price, -1) });
      }
      return reserve;
    });
  });
}

function holdersNamed(builder: SystemBuilder, parts: Described, name: string, carrier: string, path: Path): Asset[] {
  const { converters, stores, renewables } = parts;
  const all = [
    ...converters.map(({ asset, modes, oneModeAtATime }) => ({
      asset,
      gives: modes[oneModeAtATime ? "every" : "some"](({ rated }) => rated.flow.carrier === carrier),
    })),
    ...stores.map(({ asset, discharge }) => ({ asset, gives: discharge.flow.carrier === carrier })),
    ...renewables.map(({ asset, flow }) => ({ asset, gives: flow.carrier === carrier })),
  ];
  requireName(builder.scenario, path, name, "converter, store or renewable", [
    ...new Set(all.map(({ asset }) => asset.component)),
  ]);
  const own = all.filter(({ asset }) => asset.component === name);
  if (own.some(({ gives }) => !gives))
    throw builder.fault(
      path,
      `is ${name}, which cannot give ${carrier} as its rated output at any moment. Name another.`,
    );
  if (own.some(({ asset }) => asset.unlimited))
    throw builder.fault(
      path,
      `is ${name}, whose size is unlimited, so that it could hold any reserve. Give it a size.`,
    );
  return own.map(({ asset }) => asset);
}
