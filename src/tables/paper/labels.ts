import { tidy } from "../../basics/numbers.js";
import { BASE } from "../../scenario/scenario.js";
import type { Cell } from "../table.js";
import type { InputWords } from "../words/inputs.js";
import { decentName, inSentence } from "../words/names.js";
import { Numbers } from "../words/numbers.js";

/** The key under which a table or figure lays out its several values. */
export const QUANTITY = "quantity";

/** Words by the kind of name, such as `component`, and then by the name. */
export type OwnLabels = Readonly<Record<string, Readonly<Record<string, string>>>>;

export interface Naming {
  /** The stage's own, for a name of any kind. */
  readonly labels: Readonly<Record<string, string>>;
  /** Those that the scenario and the pipeline give. */
  readonly own: OwnLabels;
  /** Whether it is for a reader, to whom a name without a label is shown in a decent form. A program gets it as it is. */
  readonly isForReader?: boolean;
  readonly locale?: string;
  /** Whether the scenario without changes is the baseline, and so no proposal. */
  readonly isBaseToday?: boolean;
  /** What the sweeps before it vary, by path. */
  readonly inputs?: Readonly<Record<string, InputWords & { readonly by: string }>>;
}

const lookUp = <T>(labels: Readonly<Record<string, T>> | undefined, name: string) =>
  labels && Object.hasOwn(labels, name) ? labels[name] : undefined;

/** Cogent's own names, where their decent form would not do. */
const BUILT_IN: OwnLabels = {
  variant: { base: "Proposal" },
  component: { dump: "Dumped", unmet: "Unmet" },
  metric: {
    capital: "Investment",
    owner_irr: "Owner's IRR",
    life_cycle_cost: "Life-cycle cost",
    self_consumption: "Self-consumption",
    self_sufficiency: "Self-sufficiency",
  },
  part: {
    purchase: "Bought",
    sale: "Sold",
    capital: "Purchase, spread over its life",
    operation: "Running cost",
    fee: "Standing charge",
    credit: "Subsidy",
    untaxed_credit: "Subsidy",
    reserve: "Paid for reserve",
    surplus: "Surplus taken back",
  },
};

/** How to show one value of a key. */
export function labelOf(naming: Naming, key: string, value: Cell): string {
  const { labels, own, isForReader, locale, inputs } = naming;
  if (typeof value === "number") return isForReader ? new Numbers(locale).rounded(value, 12) : String(tidy(value));
  const name = value ?? "";
  const stated = lookUp(labels, name) ?? lookUp(lookUp(own, key), name);
  if (stated !== undefined || !isForReader || key === QUANTITY || key === "model") return stated ?? name;
  if (key === "variant" && name === BASE && naming.isBaseToday) return "Today";
  const [, of, kind] = (key === "metric" && /^(.+)_(saving)_ratio$|^$/.exec(name)) || [];
  return of
    ? `${labelOf(naming, key, of)} ${kind}`
    : (lookUp(inputs, name)?.label ?? lookUp(lookUp(BUILT_IN, key), name) ?? decentName(name));
}

export function titleOf(naming: Naming, key: string): string {
  const stated = lookUp(naming.labels, key);
  if (stated !== undefined || key === QUANTITY) return stated ?? "";
  if (!naming.isForReader) return key.replace(/^[a-z]+$/, (word) => word[0].toUpperCase() + word.slice(1));
  const input = lookUp(naming.inputs, key);
  if (input)
    return withUnitInBrackets({
      label: input.label,
      unit: input.by === "times" ? "factor" : input.by === "values" && input.factor === 1 ? input.unit : "",
    });
  const [, kind, metric] = /^(limit|weight|importance)s?\.(.+)$/.exec(key) ?? [];
  return kind
    ? `${decentName(kind)} ${kind === "importance" ? "of" : "on"} ${inSentence(labelOf(naming, "metric", metric))}`
    : decentName(key);
}

export const withUnitInBrackets = ({ label, unit }: { label: string; unit: string }): string =>
  unit ? `${label} (${unit})` : label;
