// A published rate's prices and charges, as the keys of `buy`.

import { basename } from "node:path";
import { hashOf } from "../basics/hash.js";
import { groupBy } from "../basics/memo.js";
import { range, tidy } from "../basics/numbers.js";
import type { ScenarioSpec } from "./schema/scenario.js";
import type { SeriesSpec, WindowSpec } from "./schema/series.js";
import type { MarketSpec } from "./tariff-terms.js";
import type { Rate, RateTier } from "./urdb.js";

type Buy = NonNullable<MarketSpec["buy"]>;

const KW_IN: Partial<Record<string, number>> = { kw: 1, hp: 0.745699872 };

const TIER_UNIT = /^(?:kwh(?:\/(kw|hp))?( daily)?)?$/;

const UNMODELLED = {
  demandreactivepowercharge: "charges for reactive power",
  demandratchetpercentage: "is a ratchet that does not say how far it looks back",
};

/** The windows in which two schedules, for weekdays and for weekends, have each of their values. */
function windowsOf(
  weekdays: readonly (readonly number[])[],
  weekends: readonly (readonly number[])[],
): (WindowSpec & { value: number })[] {
  return Object.entries({ "mon-fri": weekdays, "sat-sun": weekends }).flatMap(([days, rows]) =>
    [...groupBy(range(12), (month) => rows[month].join()).values()].flatMap((months) =>
      [...groupBy(range(24), (hour) => rows[months[0]][hour])].map(([value, hours]) => {
        const [starts, ends] = [-1, 1].map((side) => hours.filter((hour) => !hours.includes(hour + side)));
        return {
          months: months.map((month) => month + 1),
          weekdays: days,
          hours: starts.map((start, at) => `${start}-${ends[at] + 1}`),
          value,
        };
      }),
    ),
  );
}

/** What each tier after the first adds to the first one's price, and from where. */
const stepsOf = (tiers: readonly RateTier[]) =>
  tiers
    .slice(1)
    .map(({ price }, index) => ({
      above: tiers[index].max,
      unit: tiers[index].unit.toLowerCase(),
      extra: tidy(price - tiers[0].price),
    }))
    .filter(({ above, extra }, index, all) => above < Infinity && extra !== (all[index - 1]?.extra ?? 0));

const listed = <T>(items: readonly T[]) => (items.length > 0 ? items : undefined);

const during = (windows: ReturnType<typeof windowsOf>, period: number): WindowSpec[] =>
  windows.flatMap(({ value, ...window }) => (value === period ? [window] : []));

/** A monthly demand charge for each period that has a price and a time. */
const chargesIn = (
  name: string,
  periods: readonly { per_kw: number; tiers: readonly object[] }[],
  windows: ReturnType<typeof windowsOf>,
): [string, object][] =>
  periods.flatMap(({ per_kw, tiers }, period): [string, object][] =>
    during(windows, period).length > 0 && (per_kw !== 0 || tiers.length > 0)
      ? [[`${name}_${period + 1}`, { per_kw, every: "month", during: during(windows, period), tiers: listed(tiers) }]]
      : [],
  );

export class RateReader {
  private hasTiersByPeriod = false;
  private isCoincident = false;
  private readonly ignored = new Set<string>();
  /** The periods of energy that state no price. */
  private unpriced: number[] = [];

  constructor(
    private readonly rate: Rate,
    private readonly ignorable: readonly string[],
  ) {
    for (const [field, what] of Object.entries(UNMODELLED)) if (rate.has(field)) this.refuse(field, what);
  }

  /** Unless the scenario lets it go. */
  private refuse(field: string, what: string, without = "it"): void {
    if (!this.ignorable.includes(field))
      throw this.rate.fault(
        field,
        `${what}, which Cogent does not model. To go on without ${without}, give the tariff ignore: [${field}].`,
      );
    this.ignored.add(field);
  }

  energy(): { schedule: SeriesSpec["schedule"]; tiers: Buy["tiers"] } {
    const { rate } = this;
    const field = "energyratestructure";
    const periods = rate.structure(field);
    if (periods.length === 0)
      throw rate.fault(field, "is missing, so this is no whole rate. Ask the database for it with detail=full.");
    const days = ["weekday", "weekend"].map((kind) => rate.schedule(`energy${kind}schedule`, periods.length));
    const used = [...new Set(days.flat(2))].sort((a, b) => a - b);
    this.unpriced = used.filter((period) => !periods[period].some(({ isPriced }) => isPriced));
    if (this.unpriced.length === used.length && !this.ignorable.includes(field))
      throw rate.fault(
        field,
        `states no price, so all energy would be free. Add each tier's "rate" from the bill, or give the tariff ignore: [${field}] if energy is billed elsewhere.`,
      );
    if (this.unpriced.length === used.length) this.ignored.add(field);
    const fuel = rate.months("fueladjustmentsmonthly");
    const [weekdays, weekends] = days.map((rows) =>
      rows.map((row, month) => row.map((period) => tidy((periods[period][0]?.price ?? 0) + fuel[month]))),
    );
    const windows = windowsOf(days[0], days[1]);
    const byMonth = range(12).map((month) => {
      const own = [...new Set(days.flatMap((rows) => rows[month]))].sort((a, b) => a - b);
      const ladders = own.map((period) => ({ period, steps: stepsOf(periods[period]) }));
      const differ = ladders.some(({ steps }) => hashOf(steps) !== hashOf(ladders[0].steps));
      const units = ladders.map(({ steps }) => steps.map(({ unit }) => TIER_UNIT.exec(unit)));
      const odd = units.some((some) => some.some((unit) => !unit || Boolean(unit[1]) !== Boolean(some[0]?.[1])));
      const names = [...new Set(ladders.flatMap(({ steps }) => steps.map(({ unit }) => unit || "kwh")))];
      // A scenario that ignores them goes on as it did before they could be read.
      const isIgnored = this.ignorable.includes(field) && (differ || units.flat().some((unit) => unit?.[1]));
      if (odd || isIgnored) {
        this.refuse(field, `has tiers in ${names.join(" and ")}`, "such tiers, at the first one's price");
        return [];
      }
      this.hasTiersByPeriod ||= differ;
      return (differ ? ladders : ladders.slice(0, 1)).flatMap(({ period, steps }) =>
        steps.map((step) => ({ ...step, period: differ ? period : -1 })),
      );
    });
    const tiers = [...groupBy(range(12), (month) => hashOf(byMonth[month])).values()].flatMap((months) =>
      byMonth[months[0]].map(({ above, unit, extra, period }) => {
        const [, power, daily] = TIER_UNIT.exec(unit) ?? [];
        return {
          ...(power ? { above_kwh_per_kw: above / Number(KW_IN[power]) } : { above_kwh: above }),
          per: daily ? ("day" as const) : undefined,
          extra_per_kwh: extra,
          months: months.map((month) => month + 1),
          during: period < 0 ? undefined : during(windows, period),
        };
      }),
    );
    return { schedule: windowsOf(weekdays, weekends), tiers: tiers.length > 0 ? tiers : undefined };
  }

  /** The database says in which hours the utility's peak may fall, and the site is billed on its own highest in them. */
  private coincidentCharges(): [string, object][] {
    const [{ rate }, field] = [this, "coincidentratestructure"];
    if (!rate.has(field)) return [];
    if (this.ignorable.includes(field) || !rate.states("coincidentrateschedule")) {
      this.refuse(field, "charges for the site's load at the utility's own peak, at hours that it does not state");
      return [];
    }
    const periods = this.demandPeriods(field, "coincidentrateunit");
    const schedule = rate.schedule("coincidentrateschedule", periods.length);
    this.isCoincident = true;
    return chargesIn("coincident", periods, windowsOf(schedule, schedule));
  }

  /** Each period's price per kW, and its tiers. */
  private demandPeriods(field: string, unitField: string) {
    const { rate } = this;
    if (!rate.has(field)) return [];
    const periods = rate.structure(field);
    const unit = (rate.text(unitField) ?? periods.flat().find((tier) => tier.unit)?.unit ?? "kW").toLowerCase();
    if (!KW_IN[unit]) this.refuse(unitField, `is ${unit}`, "that, taking it as kW for the month");
    const kw = KW_IN[unit] ?? 1;
    return periods.map((tiers) => ({
      per_kw: (tiers[0]?.price ?? 0) / kw,
      tiers: stepsOf(tiers).map(({ above, extra }) => ({ above_kw: above * kw, extra_per_kw: extra / kw })),
    }));
  }

  demandCharges(): NonNullable<Buy["demand_charges"]> {
    const { rate } = this;
    const timed = this.demandPeriods("demandratestructure", "demandrateunit");
    const [weekdays, weekends] = ["weekday", "weekend"].map((kind) =>
      timed.length > 0 ? rate.schedule(`demand${kind}schedule`, timed.length) : [],
    );
    const windows = timed.length > 0 ? windowsOf(weekdays, weekends) : [];
    const charges = chargesIn("period", timed, windows);

    const flat = this.demandPeriods("flatdemandstructure", "flatdemandunit");
    if (flat.length > 1 && !rate.states("flatdemandmonths"))
      throw rate.fault(
        "flatdemandmonths",
        `is missing, and flatdemandstructure has ${flat.length} periods. List each month's.`,
      );
    const months = rate.months("flatdemandmonths").map((period) => flat[period]);
    if (flat.length > 0 && months.some((month) => !month))
      throw rate.fault(
        "flatdemandmonths",
        `names a period beyond the ${flat.length} of flatdemandstructure. Correct it.`,
      );
    const ratchet = this.ratchet();
    if (ratchet && flat.length === 0 && charges.length > 0)
      this.refuse("lookbackpercent", "is a ratchet on demand by time of use");
    const tiers = flat.flatMap((period) => {
      const own = range(12).flatMap((month) => (months[month] === period ? month + 1 : []));
      return own.length > 0 ? period.tiers.map((tier) => ({ ...tier, months: own })) : [];
    });
    const monthly = {
      per_kw: { by_month: months.map((month) => month?.per_kw) },
      every: "month",
      tiers: listed(tiers),
      ratchet,
    };
    return Object.fromEntries([
      ...charges,
      ...this.coincidentCharges(),
      ...(flat.length > 0 ? [["flat", monthly]] : []),
    ]);
  }

  private ratchet() {
    const { rate } = this;
    const [written, back] = [rate.number("lookbackpercent"), rate.number("lookbackrange")];
    const months = rate.months("lookbackmonths").flatMap((counts, month) => (counts ? month + 1 : []));
    if (written === 0) return undefined;
    if (back === 0 && months.length === 0) this.refuse("lookbackpercent", UNMODELLED.demandratchetpercentage);
    const share = written > 1 ? written / 100 : written;
    return back > 0 || months.length > 0
      ? { share, months_back: back || undefined, of_months: months.length > 0 ? months : undefined }
      : undefined;
  }

  fixedCharges(): Pick<Buy, "fee" | "minimum"> {
    const { rate } = this;
    const stated = (field: string, unitField: string) => {
      const unit = /^\$\/(day|month|year)$/.exec(rate.text(unitField) ?? "$/month")?.[1];
      if (!unit && rate.has(field)) throw rate.fault(unitField, "is none of $/day, $/month and $/year. Correct it.");
      return rate.has(field) ? { [`per_${unit}`]: rate.number(field) } : undefined;
    };
    // Version 3 has a field for each period, and later ones a field with its unit.
    const older = (fields: Record<string, string>) => {
      const given = Object.entries(fields).filter(([field]) => rate.has(field));
      return given.length > 0 ? Object.fromEntries(given.map(([field, key]) => [key, rate.number(field)])) : undefined;
    };
    return {
      fee: stated("fixedchargefirstmeter", "fixedchargeunits") ?? older({ fixedmonthlycharge: "per_month" }),
      minimum:
        stated("mincharge", "minchargeunits") ?? older({ minmonthlycharge: "per_month", annualmincharge: "per_year" }),
    };
  }

  get isBuyAllSellAll(): boolean {
    return /buy.?all.*sell.?all/i.test(this.rate.text("dgrules") ?? "");
  }

  /** Until when it runs, and who may take it. */
  eligibility(): Pick<NonNullable<MarketSpec["tariff"]>, "expires" | "open_to"> {
    const { rate } = this;
    const kw = KW_IN[rate.text("demandunits")?.toLowerCase() ?? "kw"] ?? 1;
    const limit = (field: string, factor = 1) =>
      rate.number(field) > 0 ? tidy(rate.number(field) * factor) : undefined;
    const limits = {
      min_kw: limit("peakkwcapacitymin", kw),
      max_kw: limit("peakkwcapacitymax", kw),
      min_kwh: limit("peakkwhusagemin"),
      max_kwh: limit("peakkwhusagemax"),
    };
    return { expires: rate.date("enddate"), open_to: Object.values(limits).some(Boolean) ? limits : undefined };
  }

  /** What the reader must know of the rate. */
  remarks({ sell, carrier }: MarketSpec, spec: ScenarioSpec, series: string): string[] {
    const [{ rate }, { currency, time }] = [this, spec];
    const generates =
      Object.values(spec.renewables ?? {}).some((own) => own.carrier === carrier) ||
      Object.values(spec.converters ?? {}).some(({ outputs }) => outputs?.[carrier] !== undefined);
    const name =
      [rate.text("name") ?? rate.text("rate"), rate.text("utility")].filter(Boolean).join(", ") || basename(rate.file);
    const extras = ["energyattrs", "demandattrs", "fixedattrs"].filter((field) => rate.has(field));
    const paysForExports =
      rate.has("usenetmetering") ||
      rate.text("dgrules") ||
      rate
        .structure("energyratestructure")
        .flat()
        .some((tier) => tier.sell !== 0);
    return [
      `is the rate "${name}", on the clock of ${time?.zone ?? "UTC"}.`,
      this.ignored.size > 0 && `leaves out ${[...this.ignored].join(" and ")}, so the real bill may differ.`,
      this.ignorable.some((field) => !this.ignored.has(field)) &&
        `has no need to ignore ${this.ignorable.filter((field) => !this.ignored.has(field)).join(" or ")}.`,
      this.unpriced.length > 0 &&
        `states no price for energy in period ${this.unpriced.map((period) => period + 1).join(" and ")}, which is taken as free.`,
      this.isBuyAllSellAll &&
        (sell && !sell.net_metering && sell.gross_metering !== false
          ? "is buy all, sell all, so all that the site generates for it is sold, and none is set against the load."
          : generates &&
            'is buy all, sell all, but here what the site generates is set against its load. To bill it as the rate says, give "sell" a price and no net_metering.'),
      this.hasTiersByPeriod &&
        "has tiers that differ by time of use. Each counts only its own period's kWh, though some utilities count the month's.",
      this.isCoincident &&
        "bills coincident demand, which is taken as the site's highest in the hours that the rate names. At the utility's own peak it may be less.",
      extras.length > 0 && `has remarks in ${extras.join(" and ")}, which are free text and are not billed.`,
      rate.has("demandwindow") &&
        `takes peaks over ${rate.number("demandwindow")} minutes. On steps of another length they differ.`,
      rate.has("fixedchargeeaaddl") && "is billed for one meter, so fixedchargeeaaddl is not charged.",
      paysForExports &&
        !sell &&
        `has terms for exports, which are not read. State them under "sell", where the price ${series} is the rate's own.`,
      currency !== undefined &&
        !/^(USD|\$)$/.test(currency) &&
        /^(USA)?$/.test(rate.text("country") ?? "") &&
        `is in US dollars, which are taken as ${currency}. Give the exchange rate with times.`,
    ].filter((remark) => typeof remark === "string");
  }
}
