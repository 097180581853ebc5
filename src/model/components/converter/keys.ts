import type { Static } from "typebox";
import {
  duration,
  efficiency,
  keys,
  list,
  named,
  oneOf,
  optional,
  positive,
  share,
  text,
  whole,
  within,
} from "../../../files/keys.js";
import { equipmentKeys, opexKeys, perKw, sitesKey, sizeSchema } from "../../../scenario/schema/equipment.js";
import { money, quantity } from "../../../scenario/schema/quantity.js";
import { openingKeys, windowSchema } from "../../../scenario/schema/series.js";

const conversionKeys = {
  input: optional(text("The carrier it takes.")),
  outputs: optional(
    named(
      quantity("kWh out per kWh in."),
      "What it gives per kWh of input, by carrier: an efficiency or a COP. A heat rate is the inverse.",
      1,
    ),
  ),
  rated: optional(text("The output that `size`, `min_load` and `opex.per_kwh` refer to. Needed with several outputs.")),
};

const machineKeys = {
  ...conversionKeys,
  modes: optional(
    named(keys(conversionKeys), "Ways to run that share one size, in place of `input` and `outputs`.", 1),
  ),
  modes_run: optional(
    oneOf(["together", "one_at_a_time"], "Whether modes may share a step. Needed with several modes."),
  ),
  size: optional(sizeSchema("kW of the rated output")),
  ...equipmentKeys(perKw),
  opex: optional(
    keys(
      {
        ...opexKeys,
        per_start: optional(money("The start-up cost, per start of a unit.")),
        per_running_hour: optional(money("Per hour, for each unit that runs.")),
      },
      "Running costs, other than fuel: variable O&M. Fixed OPEX is `upkeep`.",
    ),
  ),
  min_load: optional(
    share(
      "The least output of a running unit, as a share of its size: its turndown, or minimum stable load. It brings in unit commitment.",
    ),
  ),
  part_load: optional(
    named(
      named(within(1e-6, 15), "kWh out per kWh in, by carrier.", 1),
      "The fuel curve: efficiencies below full load, by load, such as `75%`. It runs no lower than the lowest.",
      1,
    ),
  ),
  load_levels: optional(
    list(efficiency("A share of its size."), "The only loads at which a unit runs, such as [0.5, 0.75, 1]."),
  ),
  min_up: optional(duration("The minimum up time: once started, it runs at least this long.")),
  min_down: optional(duration("The minimum down time: once stopped, it rests at least this long.")),
  before: optional(oneOf(["stopped", "running"], "Its state before the first step. Default: stopped.")),
  max_ramp: optional(positive("The ramp rate: the most that output may change in an hour, as a share of size.")),
  max_running_hours: optional(within(0, 8784, "Hours a year that each unit may run, pooled over a model's units.")),
  running_hours_used: optional(
    within(
      0,
      8784,
      "For a short span: those of `max_running_hours` that each unit has run this year. The span may use all the rest.",
    ),
  ),
  downtime: optional(list(windowSchema, "When all its units are out, as for maintenance. It needs the real calendar.")),
  availability: optional(quantity("A derating: the share of its size that can be used in each step. Default: 1.")),
};

const addOnCosts = (description: string) =>
  optional(
    keys(
      {
        per_kw: optional(money("Per kW of the new carriers that it gives at full load.")),
        per_unit: optional(money("Per unit.")),
      },
      description,
    ),
  );

const machineSchema = keys(machineKeys);
export type MachineSpec = Static<typeof machineSchema>;

const converterSchema = keys({
  ...machineKeys,
  sites: sitesKey,
  feeds: optional(text("The store that takes all its output.")),
  models: optional(
    named(machineSchema, "Models to choose among. Each adds to, or replaces, the converter's own keys."),
  ),
  catalogue: optional(
    keys(
      {
        file: text("A CSV or xlsx file with a column `model`, and one column for each key, such as `capex.per_kw`."),
        ...openingKeys,
        decimal: optional(oneOf(["point", "comma"], "The decimal mark, where the numbers do not settle it.")),
        where: optional(named(text(), "Keeps the rows with this text in these columns.")),
      },
      "Models listed in a file.",
    ),
  ),
  add_on: optional(
    keys(
      {
        name: text("Each model is also offered as `model+name`."),
        input: text("The output that it takes, all of it or none."),
        outputs: named(share(), "What it gives per kWh taken, by carrier.", 1),
        capex: addOnCosts("What it adds to the cost of buying."),
        upkeep: addOnCosts("What it adds to the yearly cost."),
      },
      "A package that can be bought with a model and bypassed in any step, such as an organic Rankine cycle.",
    ),
  ),
  buy_at_most: optional(whole(0, "The most units to buy at a site, over all its models.")),
});
export type ConverterSpec = Static<typeof converterSchema>;

export const section = named(
  converterSchema,
  "Equipment that turns one carrier into others: generators, cogeneration (CHP), boilers, heat pumps and chillers.",
);

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    converters: ConverterSpec;
  }
}
