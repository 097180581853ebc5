import Type, { type Static, type TSchema } from "typebox";
import { KG_IN, KWH_IN, M3_IN } from "../../basics/units.js";
import { either, keys, list, named, notNegative, number, oneOf, optional, text, within } from "../../files/keys.js";

const plain = (description: string) => either([number(), text()], description, "a number or the name of a series");

const times = optional(number("A factor on the value."));
const yearly_change = optional(within(-1, 1, "Escalation: growth from each year to the next, as a share."));
const by_month = optional(list(number(), "Twelve values, from January on, in place of `value`.", 12, 12));

const eachYear = <T extends TSchema>(entry: T, description: string) =>
  optional(
    either(
      [list(entry), named(entry, "By calendar year.", 1)],
      `${description} A list runs from year 1, and its last entry holds on. A mapping is by calendar year: a straight line between its entries, and flat outside them.`,
      "a list by year, or a mapping such as {2025: 1, 2040: 0.5}",
    ),
  );
const yearly_factors = eachYear(notNegative(), "A factor on the value for each year.");
const BY_YEAR = "One value for each year, in place of `value`.";

export const quantitySchema = either(
  [
    number(),
    text(),
    keys({
      value: optional(plain("A number or the name of a series.")),
      per: optional(
        oneOf(Object.keys({ ...KWH_IN, ...M3_IN, ...KG_IN }), "What a price or impact is stated per. Default: kWh."),
      ),
      times,
      plus: optional(
        number(
          "An amount added after `times`, such as a surcharge on a spot price. It changes with the years as the rest does.",
        ),
      ),
      by_month,
      yearly_change,
      yearly_factors,
      by_year: eachYear(plain("The value in that year."), BY_YEAR),
    }),
  ],
  "A number, the name of a series, or either with a unit, a factor or a change over the months or the years.",
  "a number or the name of a series",
);

export type Quantity = Static<typeof quantitySchema>;

/** Written once in the schema and referred to, which keeps it small and quick to compile. */
export const quantity = (description: string) => Type.Unsafe<Quantity>({ $ref: "#/definitions/quantity", description });

export const growingSchema = keys(
  {
    value: optional(number("The amount in the first year.")),
    by_month,
    times,
    yearly_change,
    yearly_factors,
    by_year: eachYear(number(), BY_YEAR),
  },
  "An amount of money that changes over the years, or differs by month.",
);

export type Money = number | Static<typeof growingSchema>;

/** An amount of money that does not depend on the step. Unless it is `signed`, it is never negative. */
export const money = (description: string, signed = false) =>
  Type.Unsafe<Money>({
    anyOf: [signed ? number() : notNegative(), { $ref: "#/definitions/growing" }],
    description,
    title: "a number, or {value, yearly_change}",
  });
