// What every table and column means. The data package and the manual are both made from this.
import { PERCENTILES } from "../study/questions/sweep/risk.js";
import type { PackedTable } from "./packed.js";
import { isBlock } from "./packed.js";
import { POINT_COLUMNS } from "./point-tables.js";
import { SWING_COLUMNS } from "./swings.js";

export interface Field {
  readonly name: string;
  readonly type: "string" | "integer" | "number" | "any";
  readonly description?: string;
  readonly unit?: string;
}

export interface TableSchema {
  readonly description?: string;
  readonly fields: readonly Field[];
}

type Meaning = readonly [type: Field["type"], description: string, unit?: string];

const [MONEY, OF_ROW, OF_SERIES] = ["the scenario's currency", "that of the column unit", "that of the series"];

/** Columns that mean the same wherever they stand, unless a table says otherwise. */
export const SHARED_COLUMNS: Readonly<Record<string, Meaning>> = {
  variant: ["string", "The variant; base is the scenario without changes"],
  point: ["integer", "The design with its operation, numbered within its stage and variant"],
  year: ["integer", "The modelled year, from 1; of a period, its first year in the project"],
  calendar_year: ["integer", "Such as 2030"],
  day: ["string", "The typical day; empty on all steps"],
  time: ["string", "When the step starts: ISO 8601, or the time of day on a typical day"],
  hours: ["number", "The step's length", "h"],
  weight: ["number", "How many times it counts in a total"],
  site: ["string", "Empty without sites, or for what is shared"],
  component: ["string", "Its name in the scenario; dump for what is dumped"],
  model: ["string", "The model of a catalogue"],
  mode: ["string", "A converter's mode, a link's way, or unmet for a shortfall"],
  carrier: ["string", "The form of energy"],
  direction: ["string", "in for what a component takes, out for what it gives"],
  metric: ["string", "Cost, an impact, an index or an indicator"],
  series: ["string", "Its name in the scenario"],
  unit: ["string", "The unit of the row's figures"],
  kw: ["number", "Mean power over the step", "kW"],
  kwh: ["number", "Energy", "kWh"],
  status: ["string", "How far it is proven"],
  gap: ["number", "The MIP gap: how far from the optimum it may be", "share"],
  design: ["integer", "The point whose design is kept; empty if sizes are chosen anew"],
  input: ["string", "The path in the scenario that is varied"],
  by: ["string", "times for a factor, or values"],
  draw: ["integer", "From 1"],
};

interface Entry {
  /** The stages that write it. Default: all that solve. */
  readonly of?: string;
  readonly about: string;
  /** All its columns in their order, but for a point's table without `variant` and `point`. */
  readonly columns: string;
  readonly own?: Readonly<Record<string, Meaning>>;
}

const money = (description: string): Meaning => ["number", description, MONEY];
const figure = (description: string): Meaning => ["number", description, OF_ROW];
const amount = (description: string): Meaning => ["number", description, OF_SERIES];
const ofPoint = (name: keyof typeof POINT_COLUMNS) => ["variant", "point", ...POINT_COLUMNS[name]].join(" ");
const LASTED: Meaning = ["number", "How long the critical load is carried from that start", "h"];

export const DICTIONARY: Readonly<Record<string, Entry>> = {
  points: { about: "Each point's status.", columns: ofPoint("points") },
  settings: {
    about: "What was asked. Several requests can give one point, and one that cannot be met has none.",
    columns: "variant request point setting value",
    own: {
      request: ["integer", "From 1"],
      setting: ["string", "A key of the stage, or a path that is varied"],
      value: ["any", "What it was set to"],
    },
  },
  metrics: {
    about: "Cost, impacts, indices and indicators.",
    columns: ofPoint("metrics"),
    own: { value: figure("Empty if it does not exist") },
  },
  sizes: {
    about: "What is built; of a pathway, what is in service in the first period.",
    columns: ofPoint("sizes"),
    own: {
      units: ["integer", "How many, where it is bought in units"],
      size: figure("Of all units together; empty if unlimited"),
    },
  },
  energy: {
    about: "Each flow over the time that the totals cover; of a pathway, in one year of each period.",
    columns: ofPoint("energy"),
  },
  breakdown: {
    about: "Cost and each impact by component and part. It sums to metrics.",
    columns: ofPoint("breakdown"),
    own: {
      part: ["string", "Such as capital, purchase or upkeep"],
      value: ["number", "Discounted, over several years; of a period, for all its years", "that of its metric"],
    },
  },
  bills: {
    about:
      "Each market's bill and each fee, also of the baseline: before tax and undiscounted, at the prices of each modelled year, and not scaled up to a year.",
    columns: ofPoint("bills"),
    own: {
      month: ["string", "Such as 2025-03; empty for what is charged by the year"],
      part: ["string", "The line of the bill"],
      value: money("Negative for income"),
    },
  },
  cashflow: {
    about: "Against the baseline, with gains positive.",
    columns: ofPoint("cashflow"),
    own: {
      year: ["integer", "0 is the day of purchase"],
      calendar_year: [
        "integer",
        "The year at whose start the row falls: its purchases are that year's, and its savings those of the year before",
      ],
      capital: money("First purchases, less grants; of a pathway, those of each period"),
      replacements: money("Of what wears out"),
      saving: money("On running costs, before tax"),
      residual: money("The salvage value of what life is left at the end"),
      net: money("All of those, with tax and tax_credit"),
      discounted: money("The present value of net"),
      cumulative: money("The running total of net"),
      cumulative_discounted: money("That of discounted, which ends at the NPV"),
      tax: money("On the saving, less relief for depreciation"),
      tax_credit: money("For first purchases"),
      loan: money("Borrowed, or paid back with interest"),
      interest: money("The part of loan that is interest"),
      owner: money("net, with the loan and the tax that its interest saves"),
      own_cost: money("What the point itself costs that year, not against the baseline"),
    },
  },
  pathway: {
    about: "With periods: each asset in each period.",
    columns: ofPoint("pathway"),
    own: {
      bought: figure("At the period's start"),
      retired: figure("Then: worn out, or given up early"),
      size: figure("In service; empty if unlimited"),
      capital: money("What is paid then, with ancillaries and less grants; not discounted"),
    },
  },
  yearly: {
    about:
      "With periods or yearly limits: what is spent and emitted in each year, neither discounted nor net of the baseline.",
    columns: ofPoint("yearly"),
    own: {
      year: ["integer", "Of the project, from 1"],
      metric: [
        "string",
        "An impact; capital, with replacements; running_cost, before tax; or extra_years, the annuities of plant that serves beyond its life",
      ],
      value: figure("In that year"),
      limit: figure("From yearly_limits"),
    },
  },
  operation: {
    about:
      "How each converter and store that is built runs. Without on/off rules, the units that run are the fewest that can give the output.",
    columns: ofPoint("operation"),
    own: {
      running_hours: ["number", "Added up over its units", "h"],
      starts: ["number", "Added up over its units"],
      full_load_hours: ["number", "Output over size; over the hours covered, that is the capacity factor", "h"],
      efficiency: ["number", "All its outputs over its input", "share"],
      full_cycles: ["number", "Of a store: what it gives over its size"],
      life: [
        "number",
        "Of a store with a cycle_life: how long it would last at this use, by cycles or by age",
        "years",
      ],
    },
  },
  flexibility: {
    about: "What is shifted, left undelivered or held in reserve. None of it is a flow of energy.",
    columns: ofPoint("flexibility"),
    own: {
      service: ["string", "shifted, shortfall (what vehicles leave without) or reserve"],
      reserve: ["string", "The reserve that it is held for"],
      kwh: ["number", "Of a reserve: kW held × hours", "kWh"],
    },
  },
  options: {
    about: "From optimise with a catalogue: the best found for each choice of models.",
    columns: ofPoint("options"),
    own: {
      rank: ["integer", "The best first"],
      design: ["string", "The models"],
      cost: money("Or its bound, if it was not solved"),
      capital: money("Net of the baseline's"),
      npv: money("Against the baseline"),
      minimised: ["number", "The objective that ranks it, or its bound", "that of the stage's objective"],
    },
  },
  marginal_prices: {
    about: "Shadow prices: what one more kWh of demand, or a tighter limit, would add to what was minimised.",
    columns: ofPoint("marginal_prices"),
    own: {
      limit: ["string", "The metric that is limited, in a row that has no carrier"],
      value: figure("Empty where no more can be had"),
    },
  },
  notes: {
    about: "Warnings, and why a figure is empty.",
    columns: ofPoint("notes"),
    own: { note: ["string", "Without a point, it holds for all"] },
  },
  dispatch: {
    about: "Each flow in each step. Fronts, sweeps and verify write it only with dispatch: true.",
    columns: ofPoint("dispatch"),
  },
  levels: {
    about: "Each store's level (state of charge) at the start of each step. It is written with dispatch.",
    columns: ofPoint("levels"),
  },
  summary: {
    of: "load",
    about: "Each series as it was loaded.",
    columns: "variant series unit steps step_minutes mean min max filled",
    own: {
      steps: ["integer", "How many"],
      step_minutes: ["number", "Their length", "min"],
      mean: figure("Over all steps"),
      min: figure("The least"),
      max: figure("The greatest"),
      filled: ["integer", "Steps of gaps that were filled"],
    },
  },
  series: {
    of: "load",
    about: "Each series in each step.",
    columns: "variant time series value",
    own: { value: amount("In that step") },
  },
  days: {
    of: "cluster",
    about: "The typical (representative) days.",
    columns: "variant day kind weight",
    own: { kind: ["string", "typical or peak"], weight: ["number", "The days of the data that it stands for"] },
  },
  calendar: {
    of: "cluster",
    about: "The typical day that stands for each date.",
    columns: "variant date day",
    own: { date: ["string", "Such as 2025-03-31"] },
  },
  profiles: {
    of: "cluster",
    about: "Each series on each typical day.",
    columns: "variant day time hours weight series value",
    own: { weight: ["number", "The days of the data that it stands for"], value: amount("In that step") },
  },
  errors: {
    of: "cluster",
    about: "How far the typical days are from the data.",
    columns: "variant series rmse mae scaled_rmse spread peak typical_peak",
    own: {
      rmse: amount("The root mean square error"),
      mae: amount("The mean absolute error"),
      scaled_rmse: ["number", "rmse over the series' range", "share"],
      spread: amount("The standard deviation among the days that a typical day stands for, averaged"),
      peak: amount("Of the data"),
      typical_peak: amount("Of the typical days"),
    },
  },
  model: {
    of: "build",
    about: "The size of the timeline.",
    columns: "variant years periods steps",
    own: {
      years: ["integer", "Modelled"],
      periods: ["integer", "Typical days in a year, or 1"],
      steps: ["integer", "Over all years"],
    },
  },
  payoff: {
    of: "pareto, choose",
    about: "The ends of the Pareto front.",
    columns: "variant minimised metric value",
    own: {
      minimised: ["string", "The objective that comes first at that end"],
      value: ["number", "There", "that of its metric"],
    },
  },
  comparison: {
    of: "verify",
    about: "The figures on all the data, beside those that the design was sized on.",
    columns: ofPoint("comparison"),
    own: {
      estimate: figure("When it was sized"),
      value: figure("On all the data"),
      difference: ["number", "Over the estimate", "share"],
    },
  },
  unmet: { of: "verify", about: "Each step in which demand goes unmet.", columns: ofPoint("unmet") },
  swings: {
    of: "sensitivity",
    about: "Each metric at the two ends of each input's range, the widest swing first.",
    columns: ["variant", "design", ...SWING_COLUMNS].join(" "),
    own: {
      low: ["number", "The input's least"],
      high: ["number", "Its greatest"],
      unchanged: figure("With no change"),
      at_low: figure("At low"),
      at_high: figure("At high"),
      swing: figure("The greatest of those three, less the least"),
    },
  },
  break_even: {
    of: "break_even",
    about: "Where a design stops paying, or a component drops out.",
    columns: "variant design component input by from to value holds note",
    own: {
      from: ["number", "Where the search began"],
      to: ["number", "Where it gave up"],
      value: ["number", "Where the answer turns; empty if it does not"],
      holds: ["string", "Where it pays or is built: below, above, throughout or nowhere"],
      note: ["string", "The same in words"],
    },
  },
  samples: {
    of: "monte_carlo",
    about: "The inputs of each draw.",
    columns: "draw input by value",
    own: { value: ["number", "The factor or the value"] },
  },
  draws: {
    of: "monte_carlo",
    about: "Each design's metrics in each draw.",
    columns: "variant point draw metric value unit",
    own: { value: figure("Empty if it has no solution") },
  },
  risk: {
    of: "monte_carlo",
    about: "Each metric over all draws.",
    columns: `variant point metric mean min ${PERCENTILES.map((percent) => `p${percent}`).join(" ")} max unit`,
    own: {
      mean: figure("The mean"),
      min: figure("The least"),
      max: figure("The greatest"),
      ...Object.fromEntries(PERCENTILES.map((percent) => [`p${percent}`, figure("A percentile")])),
    },
  },
  survival: {
    of: "outage",
    about: "The chance of lasting an outage.",
    columns: "variant point hours share",
    own: {
      hours: ["number", "The outage's length", "h"],
      share: ["number", "Of all starts, those that last so long", "share"],
    },
  },
  worst_start: {
    of: "outage",
    about: "The first start that lasts least.",
    columns: "variant point year time hours",
    own: { hours: LASTED },
  },
  starts: { of: "outage", about: "Every start.", columns: "variant point year time hours", own: { hours: LASTED } },
  ranges: {
    of: "alternatives",
    about: "The sizes of the designs that are nearly as good.",
    columns: "variant site component model least best greatest unit verdict least_point greatest_point",
    own: {
      least: figure("Empty if none was found"),
      best: figure("In the optimum"),
      greatest: figure("Empty if there is none"),
      verdict: ["string", "must, choice, never, or unproven if a search was cut short"],
      least_point: ["integer", "The design with the least"],
      greatest_point: ["integer", "The design with the greatest"],
    },
  },
};

/** Of a table that is not Cogent's own, only the types can be told. */
export function describeTable(name: string, { columns, rows }: PackedTable, isOwn: boolean): TableSchema {
  const entry = isOwn ? DICTIONARY[name] : undefined;
  const fields = columns.map((column, index): Field => {
    const [type, description, unit] = entry?.own?.[column] ?? (entry && SHARED_COLUMNS[column]) ?? [];
    if (type) return { name: column, type, description, unit };
    return {
      name: column,
      type: rows.some((row) => !isBlock(row) && typeof row[index] === "string") ? "string" : "number",
    };
  });
  return { description: entry?.about, fields };
}
