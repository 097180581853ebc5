import type { Static } from "typebox";
import {
  duration,
  efficiency,
  either,
  flag,
  keys,
  list,
  named,
  notNegative,
  number,
  oneOf,
  optional,
  patterned,
  positive,
  text,
  whole,
  within,
} from "../../files/keys.js";

const startTime = (description: string) =>
  patterned(
    "^\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d)?(Z|[+-]\\d\\d:\\d\\d)?)?$",
    "a date such as 2025-01-31 or 2025-01-31T06:00",
    description,
  );

const ranges = (description: string) =>
  either([text(), number(), list(either([text(), number()], "One range."))], description);

export const windowKeys = {
  dates: optional(
    either(
      [text(), list(text(), "A date or a range.")],
      "Dates, such as `2025-03-10`, `2025-03-10..2025-03-14` with both ends, or a list. Without a year, as in `12-24..01-02`, every year.",
    ),
  ),
  months: optional(ranges("Months, such as `jan`, `oct-mar` or `[1, 2, 12]`. Ranges include both ends.")),
  weekdays: optional(ranges("Days of the week, such as `mon-fri` or `[sat, sun]`.")),
  hours: optional(ranges("Hours on the local clock, such as `7-19` or `22:30-06:00`. The end is not included.")),
};
export const windowSchema = keys(windowKeys);
export type WindowSpec = Static<typeof windowSchema>;

export const timeSchema = keys(
  {
    start: optional(startTime("The first moment, on the local clock.")),
    step: optional(duration("The length of a step. Default: the finest step of the data.")),
    span: optional(duration("How much time to cover. Default: to the end of the data.")),
    zone: optional(text("The local clock, such as Europe/London or UTC+3:30. Default: UTC.")),
    holidays: optional(
      either(
        [text(), list(text(), "A date, a range or a code.")],
        "Days that count as Sundays: dates as in a schedule, or the code of a country or region, such as GB or DE-BY.",
      ),
    ),
    stands_for: optional(oneOf(["year"], "Scales the totals of a shorter span up to a year.")),
  },
  "The time that the scenario covers.",
);

export const weatherSchema = keys(
  {
    latitude: optional(within(-90, 90, "Degrees north.")),
    longitude: optional(within(-180, 180, "Degrees east. Default: where the zone's standard time is solar time.")),
    mean_temperature: optional(within(-30, 40, "For synthetic weather: the yearly mean, in °C.")),
    swing: optional(
      within(0, 35, "For synthetic weather: half the difference between the warmest and the coldest month, in K."),
    ),
    clearness: optional(within(0.2, 0.78, "For synthetic weather: 0.4 is cloudy, 0.7 a desert. Default: 0.48.")),
    mean_wind: optional(positive("For synthetic weather: in m/s. Default: 3.5.")),
    seed: optional(whole(0, "For synthetic weather. Default: 1.")),
    temperature: optional(text("In place of synthetic weather: the series of outdoor temperature, in °C.")),
    irradiance: optional(text("In place of synthetic weather: the series of irradiance on the horizontal, in W/m².")),
    wind: optional(text("In place of synthetic weather: the series of wind speed, in m/s.")),
  },
  "The weather that drives synthetic profiles.",
);

/** How to open any file of data. */
export const openingKeys = {
  encoding: optional(
    text("The code page of text that is not UTF-8 or UTF-16, such as windows-1251 or gbk. Default: windows-1252."),
  ),
  sheet: optional(text("The worksheet, in a workbook that has several.")),
};

export const readingKeys = {
  decimal: optional(oneOf(["point", "comma"], "The decimal mark, where the numbers do not settle it.")),
  date_order: optional(
    oneOf(["day_first", "month_first", "year_first"], "The order of dates, where they do not settle it."),
  ),
};

const twelve = (description: string) => optional(list(notNegative(), description, 12, 12));

const billsSchema = keys(
  {
    file: text("A CSV or xlsx file with a row for each bill: its month, or its first and last day, and its energy."),
    column: optional(text("The column of energy, where its header does not settle it.")),
    peak_column: optional(text("The column of peaks, where its header does not settle it.")),
    unit: optional(text("The unit of the energy, where its header does not say. Peaks are then in kW.")),
    kwh_per_m3: optional(positive("For bills of a volume: the heating value.")),
    ...openingKeys,
    ...readingKeys,
  },
  "A year of bills to fit it to. They need not be for calendar months.",
);
export type BillsSpec = Static<typeof billsSchema>;

const temperature = (description: string) =>
  either(
    [within(-100, 200), text()],
    `${description} In °C, or the name of a series.`,
    "a number or the name of a series",
  );

export const seriesSchema = keys({
  file: optional(
    either(
      [text(), list(text())],
      "A data file. A list of them, or a pattern such as `meter-*.csv`, makes one series.",
    ),
  ),
  column: optional(
    either(
      [text(), whole(1), list(either([text(), whole(1)], "A column."))],
      "The column to read, by name or number; a list of columns is summed. Not needed if there is only one.",
    ),
  ),
  ...openingKeys,
  where: optional(
    named(
      either([text(), number(), list(either([text(), number()], "A value."))], "Its value, or a list of values."),
      "Keeps the rows with these values in these columns, to pick one meter or register.",
    ),
  ),
  ...readingKeys,
  stamps: optional(
    oneOf(
      ["start", "middle", "end"],
      "What a time stamp marks in its interval, where the file does not show it. Default: start. For a register, when in each row's interval it was read.",
    ),
  ),
  cumulative: optional(flag("Whether the values are the readings of a register, to be differenced.")),
  fill: optional(oneOf(["similar_days", "linear", "zero"], "How to fill gaps. Without it, a gap is an error.")),
  keep: optional(
    oneOf(
      ["weekdays", "dates"],
      "What to keep when moved to another year. Default: dates for weather and yields, and weekdays otherwise.",
    ),
  ),
  values: optional(list(number(), "One value for each step.")),
  schedule: optional(
    list(
      keys({ ...windowKeys, value: number("The value at those times.") }),
      "Rules on the local clock, as for a time-of-use tariff. The first that matches applies.",
    ),
  ),
  profile: optional(
    keys(
      {
        building: oneOf(
          [
            "house",
            "flats",
            "school",
            "hotel",
            "restaurant",
            "office",
            "supermarket",
            "hospital",
            "leisure_centre",
            "retail",
            "warehouse",
            "factory",
          ],
          "The kind of building.",
        ),
        shifts: optional(whole(1, "Of a factory: its shifts of eight hours on each weekday. Default: 1.", 3)),
        use: oneOf(["electricity", "space_heating", "hot_water", "cooling"], "What the energy is for."),
        total: optional(notNegative("kWh over the scenario's span.")),
        mean: optional(notNegative("Mean kW over the scenario's span.")),
        yearly_total: optional(notNegative("kWh in a whole year, of which the span gets its part.")),
        monthly_totals: twelve("kWh in each month, from January on."),
        monthly_peaks: twelve("The highest kW in each month, from January on."),
        deviation: optional(notNegative("Its standard deviation, in kW.")),
        bills: optional(billsSchema),
        seed: optional(whole(0, "Another seed gives another building of the same kind. Default: 1.")),
      },
      "A synthetic demand in kW, driven by the scenario's `weather`.",
    ),
  ),
  weather: optional(
    oneOf(
      ["temperature", "irradiance", "wind"],
      "The scenario's `weather`, synthetic or not: in °C, W/m² on the horizontal, or m/s.",
    ),
  ),
  curve: optional(
    keys(
      {
        of: text("Another series."),
        points: list(
          list(number(), undefined, 2),
          "[x, y] pairs, joined by straight lines and level beyond the ends.",
          2,
        ),
      },
      "A function of another series, such as a COP by temperature.",
    ),
  ),
  heat_pump: optional(
    keys(
      {
        source: temperature("Where the heat is taken from, such as the outdoor air."),
        sink: temperature("Where it is given to, such as the flow temperature."),
        share_of_carnot: efficiency("Its COP over that of an ideal one: often 0.35 to 0.55."),
        cooling: optional(flag("Gives a chiller's COP, which counts the heat that is taken from the colder side.")),
        max: optional(positive("The highest COP, which it has where the two temperatures are close. Default: 15.")),
      },
      "The coefficient of performance (COP) of a heat pump, from two temperatures.",
    ),
  ),
  pv: optional(
    keys(
      {
        module: keys(
          {
            voc: positive("The open-circuit voltage, in V."),
            isc: positive("The short-circuit current, in A."),
            vmp: positive("The voltage at maximum power, in V."),
            imp: positive("The current at maximum power, in A."),
            isc_coefficient: optional(within(0, 0.005, "The rise of isc, as a share per kelvin. Default: 0.0005.")),
            voc_coefficient: optional(
              within(-0.01, -0.0005, "The change of voc, as a share per kelvin. Default: -0.003."),
            ),
          },
          "Its data sheet at 1,000 W/m² and 25 °C.",
        ),
        tilt: optional(within(0, 90, "Degrees from the horizontal. Default: 0.")),
        azimuth: optional(within(0, 360, "Degrees clockwise from north. Default: towards the equator.")),
        albedo: optional(within(0, 1, "The share that the ground reflects. Default: 0.2.")),
        losses: optional(within(0, 1, "The share lost to dirt, wiring and so on. Default: 0.")),
      },
      "The yield of PV in kW per kW, from the scenario's `weather`.",
    ),
  ),
  start: optional(
    startTime("When values without time stamps begin, or the year of times that have none. Default: `time.start`."),
  ),
  step: optional(
    duration(
      "The step of values without time stamps, or of a register that is read at irregular times. Default: `time.step`.",
    ),
  ),
  zone: optional(text("The clock of time stamps that carry no offset. Default: `time.zone`.")),
  unit: optional(
    text(
      "The unit of the values, such as W, kWh, therm, m3, EUR/MWh, g/kWh, °F or km/h. An energy or a volume is that of each interval.",
    ),
  ),
  synthetic: optional(flag("Marks a file or values as made up, so that the results say so.")),
  kwh_per_m3: optional(positive("With a volume for its `unit`: the heating value.")),
  times: optional(number("A factor, applied after `unit`.")),
  plus: optional(number("An amount added, after `times`.")),
});
export type SeriesSpec = Static<typeof seriesSchema>;
