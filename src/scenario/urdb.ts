// A rate of the US Utility Rate Database, by the fields of its API (OpenEI, versions 3 to 8) or of the site's own download.
import { InputError } from "../basics/errors.js";
import { range, tidy } from "../basics/numbers.js";
import type { Mapping } from "../basics/tree.js";
import { isMapping, listOf, valueAt } from "../basics/tree.js";
import { decodeText } from "../files/text.js";

export interface RateTier {
  /** Where it ends. */
  readonly max: number;
  readonly price: number;
  /** Whether it states a price at all, be it zero. */
  readonly isPriced: boolean;
  readonly unit: string;
  readonly sell: number;
}

/** The site's names, in lower case, where they are not the API's. */
const SITE_NAMES: readonly (readonly [RegExp, string])[] = [
  [/strux$/, "structure"],
  [/sched$/, "schedule"],
  [/^coincidentschedule$/, "coincidentrateschedule"],
  [/^(flatdemand|demandrate|coincidentrate)units$/, "$1unit"],
  [/^demandreactpwrcharge$/, "demandreactivepowercharge"],
  [/^(rate|utility)name$/, "$1"],
  [/keyvals$/, "attrs"],
  [/^demand(min|max)$/, "peakkwcapacity$1"],
  [/^energy(min|max)$/, "peakkwhusage$1"],
];

export class Rate {
  private readonly fields: Mapping;

  constructor(
    bytes: Uint8Array,
    readonly file: string,
  ) {
    let tree: unknown;
    try {
      tree = decodeText(bytes);
      // A reply that was saved as one string holds its JSON within.
      while (typeof tree === "string") tree = JSON.parse(tree);
    } catch (error) {
      throw new InputError(
        { file },
        `This is not JSON (${(error as Error).message}). Download the rate as JSON again.`,
      );
    }
    const rates = listOf(valueAt(tree, ["items"]) ?? tree);
    const refusal = valueAt(tree, ["error", "message"]) ?? valueAt(tree, ["error"]);
    if (refusal)
      throw new InputError(
        { file },
        `It holds the database's error, and no rate: ${JSON.stringify(refusal)}. Download it again.`,
      );
    if (rates.length !== 1)
      throw new InputError({ file }, `It holds ${rates.length} rates. Download one, by its label.`);
    if (!isMapping(rates[0])) throw new InputError({ file }, "It holds no rate. Download one as JSON, by its label.");
    const nameOf = (key: string) =>
      SITE_NAMES.reduce((name, [pattern, own]) => name.replace(pattern, own), key.toLowerCase());
    this.fields = Object.fromEntries(
      Object.entries(rates[0]).flatMap(([key, value]) => (value === null ? [] : [[nameOf(key), value]])),
    );
  }

  fault(field: string, problem: string): InputError {
    return new InputError({ file: this.file }, `Its field "${field}" ${problem}`);
  }

  /** Whether it holds anything but zeros. */
  has(field: string): boolean {
    const counts = (value: unknown): boolean =>
      typeof value === "object"
        ? Object.entries(value ?? {}).some(([key, inner]) => key !== "unit" && key !== "max" && counts(inner))
        : Boolean(value) && value !== "0";
    return counts(this.fields[field]);
  }

  states(field: string): boolean {
    return field in this.fields;
  }

  text(field: string): string | undefined {
    return typeof this.fields[field] === "string" ? this.fields[field] : undefined;
  }

  private numberIn(field: string, written: unknown): number {
    const value =
      written === null ? Number.NaN : Number(isMapping(written) ? Object.values(written)[0] : (written ?? 0));
    if (!Number.isFinite(value))
      throw this.fault(field, `holds ${JSON.stringify(written)}, which is no number. Correct it.`);
    return value;
  }

  number(field: string): number {
    return this.numberIn(field, this.fields[field]);
  }

  /** The API gives seconds since 1970, and the site milliseconds or a text, perhaps within a mapping. */
  date(field: string): string | undefined {
    let written = this.fields[field];
    while (isMapping(written)) [written] = Object.values(written);
    if (!written) return undefined;
    const count = Number(written);
    const instant = Number.isNaN(count) ? Date.parse(String(written).slice(0, 10)) : count * (count < 1e11 ? 1000 : 1);
    if (Number.isNaN(new Date(instant).getTime()))
      throw this.fault(field, `holds ${JSON.stringify(written)}, which is no date. Correct it.`);
    return new Date(instant).toISOString().slice(0, 10);
  }

  /** From January on; zeros if it is not there. */
  months(field: string): number[] {
    const written = listOf(this.fields[field]);
    if (written.length > 0 && written.length !== 12) throw this.fault(field, "needs twelve entries. Correct it.");
    return range(12).map((month) => this.numberIn(field, written[month]));
  }

  /** Each period's tiers, with their adjustments added in. */
  structure(field: string): RateTier[][] {
    return listOf(this.fields[field]).map((period) => {
      const tiers = listOf(isMapping(period) ? (Object.values(period).find(Array.isArray) ?? period) : period);
      // Only a rate must be a number if it is there at all.
      const numberOf = (tier: unknown, key: string) =>
        this.numberIn(field, key === "rate" ? valueAt(tier, [key]) : (valueAt(tier, [key]) ?? 0));
      const firstUnit = tiers.map((tier) => valueAt(tier, ["unit"])).find(Boolean);
      return tiers.map((tier, index) => ({
        max: (index < tiers.length - 1 && numberOf(tier, "max")) || Infinity,
        price: tidy(numberOf(tier, "rate") + numberOf(tier, "adj")),
        isPriced: ["rate", "adj"].some((key) => (valueAt(tier, [key]) ?? undefined) !== undefined),
        unit: String(valueAt(tier, ["unit"]) ?? firstUnit ?? ""),
        sell: numberOf(tier, "sell"),
      }));
    });
  }

  /** The period of each hour of each month. */
  schedule(field: string, periods: number): number[][] {
    const rows = listOf(this.fields[field]).map((row) => listOf(row).map((period) => this.numberIn(field, period)));
    if (rows.length === 0 && periods === 1) return range(12).map(() => range(24).map(() => 0));
    if (
      rows.length !== 12 ||
      rows.some(
        (row) =>
          row.length !== 24 || row.some((period) => !(Number.isInteger(period) && period >= 0 && period < periods)),
      )
    )
      throw this.fault(field, `needs 12 rows of 24 periods, each from 0 to ${periods - 1}. Correct it.`);
    return rows;
  }
}
