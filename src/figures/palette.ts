import type { Section } from "../scenario/scenario.js";
import { componentSections } from "../scenario/scenario.js";
import type { ScenarioSpec } from "../scenario/schema/scenario.js";

/** Okabe and Ito's colours, then Paul Tol's muted ones. Each set is made to be told apart with any colour vision. */
export const COLOURS = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#d55e00",
  "#56b4e9",
  "#cc79a7",
  "#332288",
  "#f0e442",
  "#882255",
  "#44aa99",
  "#999933",
  "#117733",
  "#aa4499",
  "#ddcc77",
  "#cc6677",
  "#88ccee",
];

const GREYS = ["#bbbbbb", "#777777", "#dddddd", "#999999", "#555555"];

/** One colour for each component of all variants, so that it is the same in every figure. Demands are grey. */
export function componentColours(scenarios: readonly ScenarioSpec[]): Record<string, string> {
  const namesIn = (section: Section, some: readonly ScenarioSpec[]) =>
    [...new Set(some.flatMap((spec) => Object.keys(spec[section] ?? {})))].sort();
  // The plant gets the strongest colours.
  const sections = [...new Set<Section>(["converters", "renewables", "stores", ...componentSections()])].filter(
    (section) => !["demands", "vehicles", "measures", "ancillaries"].includes(section),
  );
  // The first scenario's components come first, so that a new variant does not recolour them.
  const coloured = [
    ...new Set(
      [scenarios.slice(0, 1), scenarios].flatMap((some) => sections.flatMap((section) => namesIn(section, some))),
    ),
  ];
  return Object.fromEntries([
    ...coloured.map((name, index) => [name, COLOURS[index % COLOURS.length]]),
    ...(["demands", "vehicles", "measures"] as const)
      .flatMap((section) => namesIn(section, scenarios))
      .map((name, index) => [name, GREYS[index % GREYS.length]]),
    ["dump", "#222222"],
  ]);
}
