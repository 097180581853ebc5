// Finds the unit that a header, a title or a `unit` key names, however it is spelt.
import { KG_IN, UNITS, type Unit } from "../basics/units.js";

const word = (pattern: string) => new RegExp(`(?<![\\p{L}\\d])(?:${pattern})(?![\\p{L}\\d])`, "gu");
const PREFIXES: Partial<Record<string, string>> = { kilo: "k", mega: "m", giga: "g" };

/** Each becomes one word. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [word("([kmg]?) ?w[ ·⋅.*-]?(?:h|hrs?|hours?)"), " $1wh"],
  [word("([km]) w"), "$1w"],
  [word("([kmg]?wh?)(?:el?|th|t|ac|dc|(?<=h)\\d+)"), "$1"],
  [word("therms|thm"), "therm"],
  [word("de[ck]atherms?"), "dth"],
  [word("(k|mm)? ?btus?"), " $1btu"],
  [word("(k|mm)?btuh"), "$1btu/h"],
  [word("ton[ -]?(?:h|hrs?|hours?)"), "tonh"],
  [word("[sn]m3|cubic met(?:re|er)s?"), "m3"],
  [word("cubic f(?:ee|oo)t|cu\\.? ?ft|scf"), "ft3"],
  [word("hcf"), "ccf"],
  [word("lit(?:re|er)s?"), "litre"],
  [word("gal|gallons"), "gallon"],
  [/(?:[°˚] ?|(?<!\p{L})deg(?:rees?)?[ _.]?)([cfk])(?!\p{L})/gu, " deg$1"],
  [word("(?:degrees? )?(c)elsius|(?:degrees? )?(f)ahrenheit|(k)elvin"), "deg$1$2$3"],
  [word("m ?[/_] ?s|m s-1"), "mps"],
  [word("km ?[/_]? ?hr?|kph"), "kmh"],
  [word("percent|pct"), "%"],
  [word("([cm]?m) ?- ?2"), "/ $12"],
];

const AS_WORDS: Partial<Record<string, string>> = {
  "°C": "degc",
  "°F": "degf",
  K: "degk",
  "m/s": "mps",
  "km/h": "kmh",
  "ton-h": "tonh",
};
const BY_WORD = new Map(UNITS.map((unit) => [AS_WORDS[unit.name] ?? unit.name.toLowerCase(), unit]));

function wordsOf(text: string): string[] {
  const spaced = text
    .replaceAll("º", "°")
    .normalize("NFKC")
    .replace(/(?<=\p{Ll}{3})(?=(?:[KM]W[hH]?|Wh|Kwh)(?!\p{Ll}))|(?<=\p{L}{3})(?=kWh?(?!\p{Ll}))/gu, " ")
    .toLowerCase()
    .replaceAll("^", "")

    .replace(
      word("(?:(kilo|mega|giga)[ -]?)?watts?(?:[ -]?(hours?|stunden?|heures?|uur))?"),
      (_, prefix = "", hours) => `${PREFIXES[prefix] ?? ""}w${hours ? "h" : ""}`,
    );
  const plain = SPELLINGS.reduce((done, [pattern, spelling]) => done.replace(pattern, spelling), spaced);
  const words: string[] = plain.match(/[\p{L}\d]+|[€£$¢/%]/gu) ?? [];
  // These letters are units only where the subject says so.
  const last = words.at(-1) ?? "";
  const isAlone = words.length === 1;
  if (/^[cfk]$/.test(last) && (/temp|bulb/.test(plain) || (isAlone && last === "k")))
    return words.with(-1, `deg${last}`);
  return /^(kn|kts?)$/.test(last) && /wind|gust|speed/.test(plain) ? words.with(-1, "knots") : words;
}

const SMALL_COINS = /^(p|pence|c|ct|cts|cents?|¢|rp|øre|öre)$/;
const MONEY = /^([€£$]|eur|euro|gbp|usd|chf|[dns]kk?|[ns][oe]k|pln|czk|aud|cad|nzd|price|preis|cost|rate)$/;
const GAS = /^(co2)?(e|eq)?$/;

function massIn(text: string): keyof typeof KG_IN | undefined {
  const bare = text
    .replace(/co2(e|eq)?$/, "")
    .replace(/^(g|kg|t|lb)(?:ram(?:me)?s?|onnes?|s)$/, "$1")
    .replace(/^kilogram(me)?s?$/, "kg");
  return Object.keys(KG_IN).find((name) => name === bare) as keyof typeof KG_IN | undefined;
}

/** The kg in one of an impact's unit, such as `t CO₂-eq`; nothing, if that is no mass. */
export function kgIn(text: string): number | undefined {
  const mass = massIn(wordsOf(text)[0] ?? "");
  return mass && KG_IN[mass];
}

/** Money or mass over an energy, from the words before that. */
function overEnergy(before: readonly string[], per: Unit): Unit | "neither" | undefined {
  const isPer = /^(\/|per)$/.test(before.at(-1) ?? "");
  const words = isPer ? before.slice(0, -1) : before;
  const top = words.at(-1) ?? "";
  const over = (name: string, kind: Unit["kind"], factor: number): Unit => ({
    name: `${name}/${per.name}`,
    kind,
    factor: factor / per.factor,
    per,
  });
  const mass = massIn(words.findLast((each) => !GAS.test(each)) ?? "");
  if (mass && (isPer || mass !== "t")) return over(mass, "intensity", KG_IN[mass]);
  if (SMALL_COINS.test(top) && (isPer || top.length > 1)) return over("cents", "price", 0.01);
  if (MONEY.test(top) || (isPer && /^([a-z]{3})?$/.test(top) && !BY_WORD.has(top)))
    return over(top.toUpperCase() || "price", "price", 1);
  return isPer || /^co2e?$/.test(top) ? "neither" : undefined;
}

function overArea(unit: Unit, area: string): Unit | undefined {
  const kind = { power: "irradiance", energy: "irradiation" } as const;
  if (unit.kind !== "power" && unit.kind !== "energy") return undefined;
  return {
    name: `${unit.name}/${area}`,
    kind: kind[unit.kind],
    factor: 1000 * unit.factor * (area === "cm2" ? 1e4 : 1),
  };
}

/** Nothing, if it names none that is converted. */
export function unitIn(text: string): Unit | undefined {
  const words = wordsOf(text);
  const area = words.find((each) => each === "m2" || each === "cm2");
  // A single letter among other words is more often a label than a unit, and a share after a figure is part of a name.
  const at = words.findLastIndex(
    (each, index) =>
      BY_WORD.has(each) &&
      (each.length > 1 || index === words.length - 1 || area) &&
      !(each === "%" && /\d ?%/.test(text)),
  );
  const unit = BY_WORD.get(words[at]);
  if (!unit) return undefined;
  if (area) return overArea(unit, area);
  const [slash, below = ""] = words.slice(at + 1);
  if (slash === "/" && /^(h|hr|hour)$/.test(below) && (unit.kind === "energy" || unit.kind === "volume"))
    return { ...unit, name: `${unit.name}/h`, kind: unit.kind === "energy" ? "power" : "flow" };
  if (slash === "/" && !/^(\d+(min)?|interval)$/.test(below)) return undefined;
  const ratio =
    unit.kind === "energy"
      ? overEnergy(words.slice(0, at), unit)
      : /^(\/|per)$/.test(words[at - 1] ?? "")
        ? "neither"
        : undefined;
  return ratio === "neither" ? undefined : (ratio ?? unit);
}

export const UNIT_NAMES = [
  ...UNITS.map(({ name }) => name),
  ...["Btu/h", "m3/h", "EUR/MWh", "EUR/kWh", "cents/kWh", "pence/kWh", "g/kWh", "kg/MWh", "W/m2", "Wh/m2"],
];
