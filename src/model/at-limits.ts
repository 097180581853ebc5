import { showNumber } from "../basics/numbers.js";
import type { Step } from "../days/timeline.js";
import type { Node } from "./rules/balance.js";
import { type Asset, type Flow, type Plan, type System, showOwner } from "./system/system.js";

/** What keeps each supplier of a node from giving more in a step. */
export function atTheirLimits(system: System, plan: Plan, node: Node, { index }: Step): string[] {
  const power = (flow: Flow) => plan.flows[flow.id][index];
  const reaches = (value: number, limit: number) => value >= limit * (1 - 1e-6) - 1e-6;
  const size = (asset: Asset) =>
    `${asset.min === asset.max && asset.fewest === asset.most ? "size" : "size.max"} ${showNumber(asset.max * asset.most)} ${asset.unit}`;
  const supplies = (flow: Flow) => node.supply.includes(flow) && flow.component !== "";

  const reasons: [Flow, string][] = [
    ...system.markets.flatMap(({ buy, connection }): [Flow, string][] => {
      return buy
        ? [
            [
              buy.flow,
              connection && !reaches(power(buy.flow), buy.max[index])
                ? `connection ${size(connection)}`
                : `buy.max ${showNumber(buy.max[index])} kW`,
            ],
          ]
        : [];
    }),
    ...system.converters.flatMap(({ asset, modes, availability, committed }) => {
      const output = modes.reduce((total, { rated }) => total + power(rated.flow), 0);
      const full = reaches(output, asset.max * asset.most * availability[index]);
      const reason = full
        ? size(asset)
        : committed && output === 0
          ? "off, by its on/off rules"
          : `held back by its ${modes[0].input.carrier}, its other outputs or its rules`;
      return modes.flatMap(({ outputs }) => outputs.map(({ flow }): [Flow, string] => [flow, reason]));
    }),
    ...system.renewables.map(({ asset, flow, yields }): [Flow, string] => [
      flow,
      yields[index] === 0 ? "no yield" : size(asset),
    ]),
    ...system.stores.map(({ asset, discharge, level }): [Flow, string] => {
      const empty = reaches(level.min * plan.sizes[asset.id].size || 0, plan.levels.get(asset)?.after[index] ?? 0);
      return [
        discharge.flow,
        empty
          ? "empty"
          : reaches(power(discharge.flow), discharge.max[index])
            ? `discharge.max ${showNumber(discharge.max[index])} kW`
            : "at its rate, or needed later",
      ];
    }),
    ...system.links.flatMap(({ asset, ways }) =>
      ways.map(({ sent, received }): [Flow, string] => [
        received,
        reaches(power(sent), asset.max * asset.most) ? size(asset) : `nothing spare at ${sent.site}`,
      ]),
    ),
  ];
  const bought = (flow: Flow) =>
    !flow.model ||
    system.assets.some(
      ({ id, component, model }) => component === flow.component && model === flow.model && plan.sizes[id].size > 0,
    );
  return [
    ...new Set(
      reasons
        .filter(([flow]) => supplies(flow) && bought(flow))
        .map(([flow, reason]) => `${showOwner({ ...flow, site: "" })} (${reason})`),
    ),
  ];
}
