/** `factor` takes a value to kW, kWh, m³, currency per kWh, or W/m². */
export interface Unit {
  readonly name: string;
  readonly kind: "power" | "energy" | "volume" | "price" | "irradiance" | "irradiation";
  readonly factor: number;
}

const PLAIN: readonly Unit[] = [
  ...Object.entries({ W: 1e-3, kW: 1, MW: 1e3 }).map(([name, factor]): Unit => ({ name, kind: "power", factor })),
  ...Object.entries({
    Wh: 1e-3,
    kWh: 1,
    MWh: 1e3,
    J: 1 / 3.6e6,
    kJ: 1 / 3600,
    MJ: 1 / 3.6,
    GJ: 1 / 3.6e-3,
    therm: 29.307107,
  }).map(([name, factor]): Unit => ({ name, kind: "energy", factor })),
  { name: "m3", kind: "volume", factor: 1 },
];

export const UNIT_NAMES = [
  ...PLAIN.map(({ name }) => name),
  "EUR/MWh",
  "EUR/kWh",
  "cents/kWh",
  "pence/kWh",
  "W/m2",
  "Wh/m2",
];

const SMALL_COINS = /^(p|pence|c|ct|cts|cents?|¢|rp|øre|öre)$/;
const MONEY = /^([€£$]|eur|euro|gbp|usd|chf|[dns]kk?|[ns][oe]k|pln|czk|aud|cad|nzd|price|preis|cost|rate)$/;

/** The unit that a header, or a `unit` key, names; nothing if it names none that is converted. */
export function unitIn(text: string): Unit | undefined {
  const words: string[] =
    text
      .normalize("NFKC")
      .toLowerCase()
      .replace(/\^/g, "")
      .match(/[\p{L}\d]+|[€£$¢/]/gu) ?? [];
  const known = (word: string) =>
    PLAIN.find(
      ({ name }) =>
        name.toLowerCase() ===
        word
          .replace(/^therms$/, "therm")
          .replace(/(?<=wh)\d+$/, "")
          .replace(/^[sn]m3$/, "m3"),
    );
  // A single letter among other words is more often a label than a unit.
  const at = words.findLastIndex(
    (word, index) => known(word) && (word.length > 1 || index === words.length - 1 || words.includes("m2")),
  );
  if (at < 0) return undefined;
  const unit = known(words[at]) as Unit;
  if (words.includes("m2"))
    return /^Wh?$/.test(unit.name)
      ? { name: `${unit.name}/m2`, kind: unit.kind === "power" ? "irradiance" : "irradiation", factor: 1 }
      : undefined;
  if (words[at + 1] === "/") return undefined;
  const per = /^(\/|per)$/.test(words[at - 1] ?? "");
  const coin = words[at - (per ? 2 : 1)] ?? "";
  if (unit.kind === "energy" && SMALL_COINS.test(coin) && (per || coin.length > 1))
    return { name: `cents/${unit.name}`, kind: "price", factor: 0.01 / unit.factor };
  if (unit.kind === "energy" && (MONEY.test(coin) || (per && /^([a-z]{3})?$/.test(coin) && coin !== "co2")))
    return { name: `${coin.toUpperCase() || "price"}/${unit.name}`, kind: "price", factor: 1 / unit.factor };
  return per || /^(k?g|co2e?)$/.test(coin) ? undefined : unit;
}
