// A stage's notes speak to the modeller. These are the same for the reader, without keys, paths or stages.

import { parsePath, sortedEntries, valueAt } from "../basics/tree.js";
import { labelOf } from "../tables/paper/labels.js";
import { capitalised, inSentence, listed } from "../tables/words/names.js";
import type { ReportInputs } from "./inputs.js";

type Rewriting = readonly [RegExp, (match: readonly string[], words: Words) => string | undefined];

interface Words {
  name(kind: string, name: string): string;
  /** Names that a list gives, each perhaps with a count in brackets. */
  series(list: string): string;
  input(dotted: string): string;
}

const plantIn = (list: string, words: Words) =>
  list.replace(/(?<=^|, )\S+/g, (name) => inSentence(words.name("component", name)));

/** What gives nothing is said elsewhere on the page, or is only for the modeller. */
const REWRITINGS: readonly Rewriting[] = [
  [
    /^No [^ ]+(, [^ ]+)*: |has no effect|have no effect|is not needed|so these keys go|^This stage's limits|^The values of|^No runners-up|^Each period was sized as if|^No size is left|(is|are) no keys?,/,
    () => undefined,
  ],
  [
    /^The (search ended|time limit stopped|solver's rounding)|^It was run in overlapping|^Refining stopped because no day fails|^refine adds only|^Solved on typical days|on typical days, whose peaks/,
    () => undefined,
  ],
  [
    /^Built on synthetic series, not measurements: (.*)\.$/,
    ([, list], words) => `These data are synthetic, not measured: ${words.series(list)}.`,
  ],
  [
    /^Gaps in the data were filled: (.*)\.$/,
    ([, list], words) => `Gaps in the data were filled: ${words.series(list)}.`,
  ],
  [
    /^(\S+)(.*) ends at its max of (.*); (?:a larger one|more) might do better\.$/,
    ([, name, rest, size], words) =>
      `${words.name("component", name)}${rest} is at the greatest size that was offered, ${size}. More might do better.`,
  ],
  [
    /^Some plant wears out within a period \((.*)\)\./,
    ([, list], words) =>
      `Some plant wears out between the years of purchase (${plantIn(list, words)}). It is taken to serve on until the next, at a cost for each extra year.`,
  ],
  [
    /^(Some plant is bought .*?|Plant of a fixed size .*?|The kept design holds .*?) \((.*?)\)(.*?)( For a lower price.*)?$/,
    ([, before, list, after], words) => `${before} (${plantIn(list, words)})${after}`,
  ],
  [
    /^(Some sessions of|The [\d,.]+ kWh of) (\S+)(.*)$/,
    ([, before, name, after], words) => `${before} ${inSentence(words.name("component", name))}${after}`,
  ],
  [
    /^It was sized again with these days added/,
    () => "It was sized again after a first design had failed on some days of the data.",
  ],
  [
    /^time\.stands_for lets (.*) of data stand for a year/,
    ([, days]) => `Only ${days} of data stand for the whole year, so the other seasons are not seen.`,
  ],
  [
    /^finance\.project_life is (\d+), and prices change/,
    ([, years]) =>
      `Yearly costs are level equivalents of prices that change over ${years} years. The cash flow has their true course.`,
  ],
  [
    /^It is too close to call/,
    () => "The gain or loss is smaller than what the search for the best design and operation left open.",
  ],
  [
    /^The limit on renewable_share/,
    () => "The least renewable share was counted strictly, so a cheaper design might reach it too.",
  ],
  [
    /^The baseline cannot keep the rule outages\./,
    () => "Today's system cannot ride through every outage, and the savings put no value on being able to.",
  ],
  [
    /^Keeping the constraints makes the baseline dearer by (.*), and the savings/,
    ([, amount]) => `Today's system is taken to keep the site's rules, at a cost of ${amount}. The savings count that.`,
  ],
  [
    /^The baseline (cannot keep the|lacks equipment)/,
    () => "Today's system cannot keep all the site's rules, and is costed without those that it cannot.",
  ],
  [
    /^(\S+) has a size to choose but no "capex"/,
    ([, path], words) => `${words.input(path)} has no purchase cost, so its size may be larger than it needs.`,
  ],
];

/** A sentence that tells the modeller what to write. */
const ADVICE =
  /"|\bstages?\b|[{}]|^(Set|Give|Add|Use|Raise|Lower|Shorten|Lengthen|Write|Remove|Check|State|Let|Loosen|Try|Offer|If so|To )/;

export function plainNote(note: string, { style, scenario, wordsAt, numbers }: ReportInputs): string | undefined {
  const spec = scenario.value;
  const words: Words = {
    name: (kind, name) => labelOf(style, kind, name),
    series: (list) =>
      listed(
        list
          .split(/(?<!\d), |, (?=\D)/)
          .map((entry) => entry.replace(/^.*?(?= \(|$)/, (name) => inSentence(seriesName(name, { style, scenario })))),
      ),
    input: (dotted) => wordsAt(parsePath(spec, dotted)).label,
  };
  const rewriting = REWRITINGS.find(([pattern]) => pattern.test(note));
  const text = rewriting
    ? rewriting[1](rewriting[0].exec(note) ?? [], words)
    : note
        .split(/(?<=\.)\s+/)
        .filter((sentence, index) => index === 0 || !ADVICE.test(sentence))
        .join(" ")
        .replace(/(?<![\w./-])[a-z_]+(\.[\p{L}\w%+-]+)+/gu, (dotted) =>
          valueAt(spec, dotted.split(".", 1))
            ? inSentence(words.input(dotted))
            : dotted.replace(/^(size|buy|sell|level|discharge)\./, "$1 "),
        )
        .replace(/(?<![\w./-])[a-z][a-z\d]*(_[a-z\d]+)+(?![\w-]*\.\w)/g, (name) =>
          inSentence(words.name("component", name)),
        )
        .replaceAll('"', "");
  const inLocale = (written: string) => numbers.rounded(Number(written.replaceAll(",", "")), 12);
  return text && capitalised(text).replace(/(?<![\w.:-])(\d{1,3}(,\d{3})+(\.\d+)?|\d+\.\d+)(?![\w:-])/g, inLocale);
}

export const plainNotes = (notes: readonly unknown[], reportInputs: ReportInputs): string[] => [
  ...new Set(notes.flatMap((note) => plainNote(String(note), reportInputs) ?? [])),
];

/** A series without a label goes by what it is used for, since its own name is the modeller's. */
export function seriesName(
  name: string,
  { style, scenario: { value } }: Pick<ReportInputs, "style" | "scenario">,
): string {
  if (Object.hasOwn(style.labels, name) || valueAt(style.own, ["series", name])) return labelOf(style, "series", name);
  const isIt = (quantity: unknown) =>
    quantity === name || (valueAt(quantity, ["value"]) === name && valueAt(quantity, ["times"]) === undefined);
  const { weather, curve } = value.series?.[name] ?? {};
  const uses = [
    ...sortedEntries(value.demands).flatMap(([own, { load }]) =>
      isIt(load) ? `${labelOf(style, "component", own)} load` : [],
    ),
    ...sortedEntries(value.renewables).flatMap(([own, spec]) =>
      isIt(spec.yield) ? `${labelOf(style, "component", own)} yield` : [],
    ),
    ...sortedEntries(value.markets).flatMap(([own, { buy }]) =>
      isIt(buy?.price) ? `${labelOf(style, "component", own)} price` : [],
    ),
  ];
  if (uses.length === 1) return uses[0];
  return weather && !curve
    ? { temperature: "Outdoor temperature", irradiance: "Sunshine", wind: "Wind speed" }[weather]
    : labelOf(style, "series", name);
}
