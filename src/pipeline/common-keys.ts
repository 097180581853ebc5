import type { TProperties } from "typebox";
import {
  duration,
  either,
  flag,
  keys,
  named,
  names,
  number,
  oneOf,
  optional,
  positive,
  share,
  text,
  whole,
} from "../files/keys.js";
import { whereSchema } from "../tables/paper/keys.js";

export const commonKeys = {
  label: optional(text("What reports, figures and tables call it.")),
  from: optional(either([text(), names("Names of stages.")], "The stage or stages whose results it takes.")),
  variants: optional(names("Narrows the variants that it runs.")),
};

export const stageKeys = <const Do extends string, P extends TProperties>(
  does: readonly Do[],
  description: string,
  own: P,
) => keys({ do: oneOf(does, description), ...commonKeys, ...own }, description);

export const dispatchKey = (byDefault: boolean) =>
  optional(flag(`Whether to write \`dispatch\` and \`levels\`. Default: ${byDefault}.`));

export const solveKeys = {
  gap: optional(share("The relative MIP gap: how far from proven optimal a solution may be. Default: 0.001.")),
  time_limit: optional(duration("The longest that each solve may take.")),
  node_limit: optional(
    whole(
      1,
      "The most branch-and-bound nodes that each search may take. Unlike a time, it gives the same on any machine.",
    ),
  ),
  limits: optional(
    named(number(), "The most allowed of some metrics, or of `capital`; of `renewable_share`, the least."),
  ),
  yearly_limits: optional(
    named(
      named(number(), "By calendar year, from which on it holds.", 1),
      "Targets: the most of an impact in each year, or of `capital` that is spent in a year, such as {co2: {2030: 100000, 2040: 0}}.",
      1,
    ),
  ),
};

export const acrossKey = optional(
  named(positive(), "Variants that share one design, each with its weight: a two-stage stochastic programme.", 2),
);

export const objectiveKey = optional(text("The metric to minimise. Default: cost."));

export const showingKeys = {
  caption: text("What it shows."),
  where: optional(whereSchema),
  labels: optional(named(text(), "Words to show in place of names: of keys, stages, variants, components and so on.")),
};

export const localeKey = optional(text("How numbers are written, such as de-DE or en-US. Default: en-GB."));

export const ruleKeys = {
  follow: oneOf(["electricity", "heat", "both"], "Load following: the load that the engines follow."),
  engines_carry: optional(
    oneOf(
      ["shortfall", "whole_load"],
      "When power is short: the electric load less renewables, or all of it, which leaves them to the heater and the battery. Default: shortfall.",
    ),
  ),
  electricity: optional(text("The carrier that is electricity. Default: electricity.")),
  heat: optional(text("The carrier that is heat. Default: heat.")),
};
