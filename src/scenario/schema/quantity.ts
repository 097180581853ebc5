import Type, { type Static } from "typebox";
import { KWH_IN } from "../../basics/units.js";
import { either, keys, list, notNegative, number, oneOf, optional, text, within } from "../../files/keys.js";

const plain = (description: string) => either([number(), text()], description, "a number or the name of a series");

const times = optional(number("A factor on the value."));
const yearly_change = optional(within(-1, 1, "Escalation: growth from each year to the next, as a share."));
const by_month = optional(list(number(), "Twelve values, from January on, in place of `value`.", 12, 12));

export const quantitySchema = either(
  [
    number(),
    text(),
    keys({
      value: optional(plain("A number or the name of a series.")),
      per: optional(
        oneOf(
          [...(Object.keys(KWH_IN) as (keyof typeof KWH_IN)[]), "m3", "litre", "kg"],
          "What a price or impact is stated per. Default: kWh.",
        ),
      ),
      times,
      by_month,
      yearly_change,
      yearly_factors: optional(
        list(
          notNegative(),
          "A factor on the value for each year. List all of `finance.years`. After those the last holds on, so end with 0 to end it.",
        ),
      ),
      by_year: optional(list(plain("The value in that year."), "One value for each year, in place of `value`.")),
    }),
  ],
  "A number, the name of a series, or either with a unit, a factor or a change over the months or the years.",
  "a number or the name of a series",
);

export type Quantity = Static<typeof quantitySchema>;

/** Written once in the schema and referred to, which keeps it small and quick to compile. */
export const quantity = (description: string) => Type.Unsafe<Quantity>({ $ref: "#/definitions/quantity", description });

export const growingSchema = keys(
  { value: optional(number("The amount in the first year.")), by_month, times, yearly_change },
  "An amount of money that grows, or differs by month.",
);

export type Money = number | Static<typeof growingSchema>;

/** An amount of money that does not depend on the step. Unless it is `signed`, it is never negative. */
export const money = (description: string, signed = false) =>
  Type.Unsafe<Money>({
    anyOf: [signed ? number() : notNegative(), { $ref: "#/definitions/growing" }],
    description,
    title: "a number, or {value, yearly_change}",
  });
