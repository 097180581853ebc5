// The scenario that a variant's savings are measured against.

import { hashOf } from "../basics/hash.js";
import { groupBy } from "../basics/memo.js";
import { parsePath, showPath, valueAt } from "../basics/tree.js";
import type { Source } from "../files/yaml.js";
import { holdsNames, replaced } from "./overrides.js";
import type { Scenario, Section } from "./scenario.js";
import { componentNames, componentSections, sectionOf } from "./scenario.js";
import type { Edit } from "./variants.js";
import { withEdit } from "./variants.js";

export interface BaselineScenario extends Scenario {
  readonly notes: readonly string[];
}

/** An edit, with the path that it changes. */
type LocatedEdit = Edit & { readonly path: readonly string[] };

function pathOf({ value }: Source, { kind, target }: Edit): string[] {
  const [section, ...name] = target.split(".");
  if (kind === "add") return [section, name.join(".")];
  const home = kind === "remove" ? sectionOf(value, target) : undefined;
  return home ? [home, target] : parsePath(value, target);
}

function located(start: Source, edits: readonly Edit[]): { edits: LocatedEdit[]; result: Source } {
  let result = start;
  const all = edits.map((edit) => {
    const path = pathOf(result, edit);
    result = withEdit(result, edit);
    return { ...edit, path };
  });
  return { edits: all, result };
}

const NO_EQUIPMENT = ["demands", "vehicles", "markets", "fees"];
const SIZING_KEY = /^(size|units|area|catalogue|buy_at_most|required)$/;
const PIECE_OF_PLANT = /^(models(\.[^.]+)?|power|connection|add_on)$/;

/** Whether it brings in, takes out or sizes equipment. */
function changesPlant({ path: [section, _name, ...keys] }: LocatedEdit): boolean {
  if (!componentSections().includes(section as Section)) return section === "choices";
  if (keys.length === 0) return !NO_EQUIPMENT.includes(section);
  return (
    keys.some((key) => SIZING_KEY.test(key)) ||
    (keys.length <= 2 && PIECE_OF_PLANT.test(keys.map((key) => key.replaceAll(".", "")).join(".")))
  );
}

const entryOf = ({ path }: LocatedEdit) => showPath(path.slice(0, 2));

/** Later edits may name these, and they change nothing by being there. */
const onlyDefines = ({ kind, path }: LocatedEdit) => kind === "add" && /^(series|carriers|impacts)$/.test(path[0]);

/**
 * The baseline as it would be in one of several futures. It takes the future's edits, and then makes its own. What the
 * futures propose is not taken: equipment to buy, plant that all of them change, and a variant that they are all
 * `based_on` and that changes the plant.
 */
export function inFutureOf(
  start: Source,
  baseline: readonly Edit[],
  future: readonly Edit[],
  futures: readonly (readonly Edit[])[],
): { source: Source; notes: string[]; components: string[] } {
  const { edits, result } = located(start, future);
  const plantEdits = futures.map((own) => located(start, own).edits.filter(changesPlant));
  const inAll = (isAlike: (other: LocatedEdit) => boolean) => plantEdits.every((own) => own.some(isAlike));
  const isToBuy = ({ path: [section, name] }: LocatedEdit) => {
    const keys = JSON.stringify(valueAt(result.value, [section, name]) ?? {});
    return /"(capex|catalogue)":/.test(keys) && !keys.includes('"age":');
  };
  const isProposed = (edit: LocatedEdit) =>
    inAll(({ variant }) => variant === edit.variant) ||
    (changesPlant(edit) && isToBuy(edit)) ||
    // A connection that no one buys is one of the market's terms.
    (changesPlant(edit) && edit.path[0] !== "markets" && inAll((other) => entryOf(other) === entryOf(edit)));
  const proposed = edits.filter((edit) => !onlyDefines(edit) && isProposed(edit));
  const taken = edits.filter((edit) => !proposed.includes(edit));
  const own = located(start, baseline).edits;
  const met = (some: readonly LocatedEdit[]) => [...some, ...own].reduce(withEditIfThere, start);
  // A market for what only the proposed plant takes would charge the baseline its fees.
  const withAll = met(taken).value;
  const isNeeded = ({ kind, path: [section, name] }: LocatedEdit) => {
    const carrier = JSON.stringify(valueAt(withAll, [section, name, "carrier"]));
    const users = ["demands", "vehicles", "converters", "stores", "renewables"].map((each) => valueAt(withAll, [each]));
    return kind !== "add" || section !== "markets" || JSON.stringify(users).includes(carrier);
  };
  const source = met(taken.filter(isNeeded));
  const terms = proposed.filter((edit) => !changesPlant(edit) && valueAt(source.value, edit.path.slice(0, 2)));
  const notes = [...groupBy(terms, ({ variant }) => variant)].map(
    ([variant, own]) =>
      `The variant "${variant}" is what all the futures propose, so the baseline does not take its ${own.map(({ target }) => target).join(", ")}. To share those, set them in the scenario itself.`,
  );
  return { source, notes, components: componentNames(result.value) };
}

/** An edit to an entry that is not there changes nothing, and the later of two `add`s holds. */
function withEditIfThere(source: Source, edit: LocatedEdit): Source {
  const { kind, path, value, origin } = edit;
  if (kind === "add") return replaced(source, path, value, origin);
  const needed = kind === "remove" ? path : holdsNames(path[0]) ? path.slice(0, 2) : [];
  return valueAt(source.value, needed) === undefined ? source : withEdit(source, edit);
}

/** A saving means nothing between two rates, lives or taxes, so the baseline has its variant's `finance` and no other. */
export function withFinanceOf(baseline: Scenario, variant: Scenario): Scenario {
  const [own, taken] = [baseline.value.finance, variant.value.finance];
  // A variant with nothing to buy needs no rate, and is then not discounted.
  const finance = own?.discount_rate === undefined ? taken : { discount_rate: 0, ...taken };
  return hashOf(finance ?? {}) === hashOf(own ?? {})
    ? baseline
    : { ...baseline, value: { ...baseline.value, finance } };
}
