import type { Static } from "typebox";
import { valueAt, withValue } from "../../basics/tree.js";
import {
  anything,
  flag,
  formatVersion,
  keys,
  list,
  named,
  names,
  oneOf,
  optional,
  positive,
  share,
  text,
  whole,
  within,
} from "../../files/keys.js";
import { constraintSchema, outageSchema, reserveSchema } from "./decisions.js";
import { LABELLED } from "./labelled.js";
import { growingSchema, quantity, quantitySchema } from "./quantity.js";
import { seriesSchema, timeSchema, weatherSchema } from "./series.js";

const calendarYear = (description?: string) => whole(1900, description, 2200);

const variantSchema = keys({
  label: optional(text("How tables and figures name it.")),
  baseline: optional(text("The variant that its savings are measured against, in place of the scenario's baseline.")),
  based_on: optional(names("Variants whose changes are made first, in this order.")),
  remove: optional(names("Components, by name, or keys, by path, to take out.")),
  add: optional(named(anything(), "New entries by path, such as `converters.turbine`.")),
  set: optional(named(anything(), "New values by path, such as `markets.grid.buy.price`.")),
});

const carrierSchema = keys({
  dump: optional(flag("Lets a surplus go for free, as to a dump load or a radiator.")),
  shared: optional(flag("With sites: balanced over all of them together, not at each.")),
  kwh_per_m3: optional(positive("Its heating value, for amounts stated by volume.")),
  kwh_per_litre: optional(positive("The same, per litre.")),
  kwh_per_gallon: optional(positive("The same, per US gallon.")),
  kwh_per_kg: optional(positive("Its heating value, for amounts stated by mass.")),
});

const financeSchema = keys(
  {
    discount_rate: optional(within(0, 1, "A share per year, such as 0.06. Needed with any `capex`.")),
    years: optional(whole(1, "Models this many years. Cost is then their present value, and impacts their sum.", 50)),
    periods: optional(
      list(
        calendarYear(),
        "Investment periods: the calendar years in which equipment can be bought. One modelled year stands for each period, and the last runs to the end of `project_life`. Cost is then a present value, and impacts the sum over all years.",
        1,
        50,
      ),
    ),
    project_life: optional(
      whole(
        1,
        "The analysis period: the years that NPV, IRR and the cash flow cover. Default: the longest life of what is built.",
        100,
      ),
    ),
    tax_rate: optional(
      within(
        0,
        0.99,
        "The share of running costs and income that tax takes. Capital is relieved only by `depreciation`.",
      ),
    ),
    loan: optional(
      keys(
        {
          share: share("The share of `capital` that is borrowed."),
          rate: within(0, 1, "Its interest, as a share per year."),
          term: whole(1, "The years over which it is paid back in equal amounts.", 100),
        },
        "A loan. It shows in the cash flow and in the owner's return, and does not change the design.",
      ),
    ),
    residual: optional(
      oneOf(
        ["annuity", "straight_line", "none"],
        "The salvage value of what life is left when the project ends: its remaining annuities, its share of the price, or nothing. Default: annuity. The others need `project_life`.",
      ),
    ),
  },
  "How money is weighed over time.",
);

const indexSchema = keys({
  weights: named(positive(), "The weight of each metric.", 1),
  relative_to: optional(oneOf(["minimum"], "Divides each metric by the least that it can be.")),
});

const choiceSchema = keys({
  at_most: whole(0, "How many of them may be built."),
  of: names("The components to choose among."),
  per: optional(oneOf(["site", "scenario"], "Whether the limit holds at each site or over all. Default: scenario.")),
});

const yearsSchema = keys(
  {
    from: optional(calendarYear("The first. Default: the project's first.")),
    until: optional(calendarYear("The last. Default: the project's last.")),
  },
  "The calendar years in which it can serve, and is charged: for a phase-in or a phase-out.",
);
export type YearsSpec = Static<typeof yearsSchema>;

const sections = keys({
  format: formatVersion(),
  name: optional(text("A title for reports.")),
  currency: optional(text("The currency of every price, such as EUR.")),
  extends: optional(text("A scenario file to build on.")),
  time: optional(timeSchema),
  finance: optional(financeSchema),
  weather: optional(weatherSchema),
  series: optional(named(seriesSchema, "Values that change over time.")),
  impacts: optional(
    named(
      keys({
        unit: text("Its unit, such as kg."),
        price: optional(quantity("A price per unit, such as a carbon price, which adds it to cost.")),
      }),
      "What is counted beside cost, such as emissions.",
    ),
  ),
  indices: optional(named(indexSchema, "Weighted sums of metrics, which serve as metrics themselves.")),
  sites: optional(names("The places between which carriers are balanced separately.")),
  carriers: optional(named(carrierSchema, "Forms of energy, each balanced in every step.")),
  choices: optional(named(choiceSchema, "Limits on how many technologies are built.")),
  constraints: optional(named(constraintSchema, "The site's own rules: linear sums over sizes, units and flows.")),
  reserves: optional(
    named(reserveSchema, "Operating (spinning) reserve: power that could be added at once. It is needed, or sold."),
  ),
  outages: optional(
    named(
      outageSchema,
      "Resilience: times without some components, such as islanding from the grid, through which the critical load must be carried.",
    ),
  ),
  variants: optional(named(variantSchema, "Named sets of changes.")),
  baseline: optional(text("The variant that savings are measured against: business as usual (BAU).")),
});

/** The keys of one entry in each component's section. Each component adds its own. */
// biome-ignore lint/suspicious/noEmptyInterface: a type alias cannot be added to.
export interface ComponentSpecs {}

export type ScenarioSpec = Static<typeof sections> & {
  [Section in keyof ComponentSpecs]?: Record<string, ComponentSpecs[Section] & { years?: YearsSpec }>;
};

export function scenarioSchemaWith(components: Readonly<Record<string, object>>): object {
  const { choices, constraints, reserves, outages, variants, baseline, ...first } = sections.properties;
  const plain = { ...first, ...components, choices, constraints, reserves, outages, variants, baseline };
  const label = text("What reports, figures and tables call it.");
  const withKey = (key: string, schema: object) => (all: unknown, section: string) => ({
    ...(all as object),
    [section]: withValue(valueAt(all, [section]), ["additionalProperties", "properties", key], schema),
  });
  // An ancillary serves as long as its equipment does.
  const dated = Object.keys(components).filter((section) => section !== "ancillaries");
  const properties = [...Object.keys(LABELLED), ...Object.keys(components)].reduce(
    withKey("label", label),
    dated.reduce(withKey("years", yearsSchema), plain),
  );
  return {
    title: "Cogent scenario",
    ...sections,
    properties,
    definitions: { quantity: quantitySchema, growing: growingSchema },
  };
}
