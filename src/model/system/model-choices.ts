// The ways to choose among the models of a system's catalogues.

import { range, sum } from "../../basics/numbers.js";
import type { Asset } from "./flows.js";
import { showOwner } from "./flows.js";
import type { System } from "./system.js";

/** How many units are bought of each of some assets. */
export type ModelChoice = ReadonlyMap<Asset, number>;

const MOST_CHOICES = 300;

export const openModels = ({ assets }: System): Asset[] =>
  assets.filter(({ model, fewest, most }) => model !== "" && fewest < most);

/** Every choice that `buy_at_most` allows, with the fewest units first; nothing, if there are too many. */
export function modelChoices(system: System): ModelChoice[] | undefined {
  const caps = system.choices.filter(({ counts }) => counts === "units");
  const isAllowed = (choice: ModelChoice) =>
    caps.every(({ assets, atMost }) => sum(assets.map((asset) => choice.get(asset) ?? asset.fewest)) <= atMost);
  let choices: ModelChoice[] = [new Map()];
  for (const asset of openModels(system)) {
    choices = range(Math.min(asset.most - asset.fewest, MOST_CHOICES) + 1)
      .flatMap((more) => choices.map((choice) => new Map(choice).set(asset, asset.fewest + more)))
      .filter(isAllowed);
    if (choices.length > MOST_CHOICES) return undefined;
  }
  return choices;
}

export function showChoice(choice: ModelChoice): string {
  const several = new Set([...choice.keys()].map(({ component }) => component)).size > 1;
  const bought = [...choice].filter(([, units]) => units > 0);
  const names = bought.map(
    ([asset, units]) =>
      `${units > 1 ? `${units} × ` : ""}${showOwner({ ...asset, component: several ? asset.component : "" })}`,
  );
  return names.join(" + ") || "none";
}

export const oneOrNone = (candidates: readonly Asset[]): ModelChoice[] =>
  [undefined, ...candidates].map((chosen) => new Map(candidates.map((each) => [each, Number(each === chosen)])));
