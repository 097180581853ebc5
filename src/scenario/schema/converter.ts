import type { Static } from "typebox";
import {
  duration,
  keys,
  named,
  notNegative,
  oneOf,
  optional,
  positive,
  share,
  text,
  whole,
  within,
} from "../../config/keys.js";
import { equipmentKeys, opexKeys, perKw, sitesKey, sizeSchema } from "./equipment.js";
import { quantity } from "./quantity.js";

const conversionKeys = {
  input: optional(text("The carrier it takes.")),
  outputs: optional(named(quantity("kWh out per kWh in."), "What it gives per kWh of input, by carrier.", 1)),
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
    keys({ ...opexKeys, per_start: optional(notNegative("Per start of a unit.")) }, "Running costs, other than fuel."),
  ),
  min_load: optional(share("The least output of a running unit, as a share of its size.")),
  min_up: optional(duration("Once started, it runs at least this long.")),
  min_down: optional(duration("Once stopped, it rests at least this long.")),
  before: optional(oneOf(["stopped", "running"], "Its state before the first step. Default: stopped.")),
  max_ramp: optional(positive("The most that output may change in an hour, as a share of size.")),
  max_running_hours: optional(within(0, 8784, "Hours a year that each unit may run, pooled over a model's units.")),
  availability: optional(quantity("The share of its size that can be used in each step. Default: 1.")),
};

const machineSchema = keys(machineKeys);
export type MachineSpec = Static<typeof machineSchema>;

export const converterSchema = keys({
  ...machineKeys,
  sites: sitesKey,
  feeds: optional(text("The store that takes all its output.")),
  models: optional(
    named(machineSchema, "Models to choose among. Each adds to, or replaces, the converter's own keys."),
  ),
  catalogue: optional(
    keys(
      {
        file: text("A CSV file with a column `model`, and one column for each key, such as `capex.per_kw`."),
        where: optional(named(text(), "Keeps the rows with this text in these columns.")),
      },
      "Models listed in a file.",
    ),
  ),
  buy_at_most: optional(whole(0, "The most units to buy at a site, over all its models.")),
});
export type ConverterSpec = Static<typeof converterSchema>;
