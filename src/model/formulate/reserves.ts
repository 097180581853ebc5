// Σ held = need, or at most max. What an asset holds for all reserves together is within what it could add at once.

import { remember } from "../../basics/memo.js";
import { listOf } from "../../basics/tree.js";
import { constant, type Sum, scaled } from "../../solver/problem/problem.js";
import { type Asset, auxiliaryKey, type Owner, showOwner } from "../system/flows.js";
import { heldFor, type Reserve, topLoadOf } from "../system/rules.js";
import type { BySteps, Equations } from "./equations.js";
import { withinSize } from "./sizing.js";

type Holdings = { readonly reserve: Reserve; readonly held: BySteps }[];

export function writeReserves(equations: Equations, isLeftOut: (owner: Owner) => boolean): void {
  const { problem, steps, system } = equations;
  const byAsset = new Map<Asset, Holdings>();
  equations.write(
    "reserve",
    system.reserves,
    ({ name, site }) => `${name} ${site}`.trim(),
    (_, reserve) => {
      const { need, max } = reserve;
      const all = reserve.holders
        .filter((asset) => !isLeftOut(asset))
        .map((asset) => {
          const held = equations.variables();
          equations.auxiliary.set(auxiliaryKey(asset, heldFor(reserve)), held);
          remember(byAsset, asset, (): Holdings => []).push({ reserve, held });
          return held;
        });
      for (const step of steps) {
        const [held, { index }] = [all.flatMap((own) => own(step)), step];
        const shares = need?.shares.flatMap(({ flows, share }) => scaled(equations.power(flows, step), share[index]));
        if (need) problem.equal(held, [...constant(need.kw[index]), ...(shares ?? [])]);
        else if (max[index] < Infinity) problem.atMost(held, constant(max[index]));
        // None is held for nothing.
        if (!need) problem.addThroughput(held, step.weight * step.hours);
      }
    },
  );
  equations.write(
    "headroom",
    [...byAsset],
    ([asset]) => showOwner(asset),
    (_, [asset, own]) => keepHeadroom(equations, asset, own),
  );
}

function keepHeadroom(equations: Equations, asset: Asset, holdings: Holdings): void {
  const { problem, steps, system } = equations;
  const isIt = (part: { asset: Asset }) => part.asset === asset;
  const [converter, renewable, store] = [
    system.converters.find(isIt),
    system.renewables.find(isIt),
    system.stores.find(isIt),
  ];
  const given = converter?.modes.map(({ rated }) => rated.flow) ?? listOf(renewable?.flow ?? store?.discharge.flow);
  const levels = equations.levels.get(asset);
  for (const step of steps) {
    const { index } = step;
    const called = [...equations.power(given, step), ...holdings.flatMap(({ held }) => held(step))];
    const running = equations.runningSizes.get(asset)?.(step) ?? [];
    if (converter) problem.atMost(called, scaled(running, topLoadOf(converter, index)));
    if (renewable) withinSize(equations, asset, called, renewable.yields[index]);
    if (!store || !levels) continue;
    const { discharge, power, level, fade } = store;
    if (discharge.max[index] < Infinity) problem.atMost(called, constant(discharge.max[index]));
    if (discharge.rate) withinSize(equations, asset, called, discharge.rate * fade[index]);
    if (power) withinSize(equations, power, called);
    const kept: Sum = [
      ...scaled(equations.usable(asset), level.min * fade[index]),
      ...holdings.flatMap(({ reserve, held }) => scaled(held(step), reserve.lasts / discharge.efficiency[index])),
    ];
    for (const end of [levels.before, levels.after]) problem.atMost(kept, end(step));
  }
}
