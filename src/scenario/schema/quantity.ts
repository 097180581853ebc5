import Type, { type Static } from "typebox";
import { KWH_IN } from "../../basics/units.js";
import { either, keys, list, number, oneOf, optional, positive, text, within } from "../../files/keys.js";

const plain = (description: string) => either([number(), text()], description, "a number or the name of a series");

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
      times: optional(number("A factor on the value.")),
      yearly_change: optional(within(-1, 1, "Growth from each year to the next, as a share.")),
      yearly_factors: optional(list(positive(), "A factor on the value for each year.")),
      by_year: optional(list(plain("The value in that year."), "One value for each year, in place of `value`.")),
    }),
  ],
  "A number, the name of a series, or either with a unit, a factor or a change over the years.",
  "a number or the name of a series",
);

export type Quantity = Static<typeof quantitySchema>;

/** Written once in the schema and referred to, which keeps it small and quick to compile. */
export const quantity = (description: string) => Type.Unsafe<Quantity>({ $ref: "#/definitions/quantity", description });
