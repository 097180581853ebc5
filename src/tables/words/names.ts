// Names as a reader would write them.

const SPELLINGS = new Map(
  [
    ..."CHP PV NPV IRR ROI COP ORC HP EV DHW LPG LNG UPS BESS AC DC HVAC ASHP GSHP ICE SOFC PEM GHG GWP TOU kW kWh MW MWh NOx".split(
      " ",
    ),
  ].map((word) => [word.toLowerCase(), word]),
);
for (const [name, word] of Object.entries({ co2: "CO₂", co2e: "CO₂e", so2: "SO₂", h2: "H₂" }))
  SPELLINGS.set(name, word);

/** heat_pump is "Heat pump", and chp "CHP". A name that was written with care stays as it is. */
export function decentName(name: string): string {
  if (!/^[\p{Ll}\d][\p{L}\d_-]*$/u.test(name)) return /^[\p{L}\d_]+$/u.test(name) ? name.replaceAll("_", " ") : name;
  const words = name.split(/_+/).map((word) => SPELLINGS.get(word) ?? word.replace(/^(fig|table)(\d+)$/, "$1 $2"));
  return words.join(" ").replace(/^\p{Ll}(?!\p{Lu})/u, (first) => first.toUpperCase());
}

/** Within a sentence: "heat pump", but "CHP". */
export const inSentence = (label: string): string =>
  /^\p{Lu}\p{Ll}[^\p{Lu}]*( \p{Lu}{2,}.*)?$/u.test(label) ? label[0].toLowerCase() + label.slice(1) : label;

export const capitalised = (text: string): string => text.replace(/^\p{Ll}(?!\p{Lu})/u, (first) => first.toUpperCase());

export const listed = (items: readonly string[], last = "and"): string =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} ${last} ${items.at(-1)}` : (items[0] ?? "");
