import type { Static } from "typebox";
import { flag, keys, named, notNegative, optional } from "../../../files/keys.js";
import { equipmentKeys, sitesKey } from "../../../scenario/schema/equipment.js";
import { money, quantity } from "../../../scenario/schema/quantity.js";

const { grant, tax_credit, depreciation, life } = equipmentKeys({});
const whole = (description: string) => optional(keys({ fixed: money("For the whole measure.") }, description));

const measureSchema = keys({
  cuts: named(quantity("The share of its load that is saved."), "The demands that it lowers, by name.", 1),
  required: optional(flag("Has it done whether it pays or not.")),
  capex: whole("The cost of doing it."),
  replacement: whole("The cost of doing it again, where that differs. Needs finance.project_life."),
  ...{ grant, tax_credit, depreciation },
  upkeep: whole("The cost of keeping it, each year."),
  life,
  impacts: optional(
    named(
      keys({ manufacture: keys({ fixed: notNegative("For the whole measure.") }, "Spread evenly over its life.") }),
      "Its embodied impacts, by the name of the impact.",
    ),
  ),
  sites: sitesKey,
});

export type MeasureSpec = Static<typeof measureSchema>;

export const section = named(
  measureSchema,
  "Energy efficiency measures, such as insulation. Each is done whole or not at all.",
);

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    measures: MeasureSpec;
  }
}
