import { expect, test } from "vitest";
import { formsAt } from "../../src/files/schema-paths.js";
import { generatedSchema } from "../../src/files/schemas.js";
import { ourKeysFor, USUAL_NAMES } from "../../src/files/usual-names.js";
import { validate } from "../../src/files/validate.js";
import { parseYaml } from "../../src/files/yaml.js";

const pathOf = (text) => (text ? text.replaceAll("*", "x").split(".") : []);
const synonyms = USUAL_NAMES.flatMap(([places, list]) =>
  places.flatMap((place) =>
    list.map(([names, keys]) => ({ place: pathOf(place), names: names.split(" "), keys: keys.split(" ").map(pathOf) })),
  ),
);

function isKey(path) {
  if (path[0] !== "stages") return formsAt(generatedSchema("scenario"), path).length > 0;
  return Object.values(generatedSchema("pipeline").definitions).some((stage) => formsAt(stage, path.slice(2)).length);
}

test("every suggestion is a real key, and no usual name is one", () => {
  const at = (place, keys) => keys.map((key) => [...place, ...key]);
  expect(synonyms.flatMap(({ place, keys }) => at(place, keys)).filter((path) => !isKey(path))).toEqual([]);
  expect(synonyms.flatMap(({ place, names }) => at(place, names.map(pathOf))).filter(isKey)).toEqual([]);
});

test("no synonym hides another", () => {
  for (const { place, names, keys } of synonyms)
    for (const name of names) expect(ourKeysFor(name, place)?.keys, `${name} at ${place}`).toEqual(keys);
});

const store = (keys) => `stores: { b: { carrier: e, size: 1, ${keys} } }`;

test.each([
  [store("soc_min: 0.2"), /has no key "soc_min"\. Did you mean "level\.min"\? It is a share/],
  [store("level: { soc_min: 0.2 }"), /Did you mean "min"\?/],
  [store("Minimum State of Charge: 20"), /Did you mean "level\.min"\?/],
  [store("lifetime: 10"), /Did you mean "life"\?\n/],
  [store("life: 12, lifetime: 10"), /It belongs in "life", which you have already\./],
  [store("om_cost: 10"), /Did you mean "upkeep" and "opex"\? Fixed O&M is upkeep/],
  [store("round_trip_efficiency: 0.9"), /"charge\.efficiency" and "discharge\.efficiency"\? .* square root/],
  [store("max_kw: 10"), /Did you mean "power\.size\.max"\?/],
  ["converters: { c: { models: { m: { max_kw: 10 } } } }", /Did you mean "size\.max"\?/],
  ["converters: { c: { soc_min: 0.2 } }", /"soc_min"\. Choose from/],
  ["finance: { lifetime: 20 }", /Did you mean "project_life"\?/],
  ["analysis_years: 20", /Did you mean "finance\.project_life"\?/],
])("%s", (text, message) => {
  expect(() => validate("scenario", parseYaml(`format: 1\n${text}`, "scenario.yaml"))).toThrow(message);
});

test.each([
  ["optimise", /Did you mean "gap"\?/],
  ["load", /"mip_gap"\. Choose from/],
])("mip_gap on %s suggests only a key that the stage takes", (kind, message) => {
  const source = parseYaml(`stages: { s: { do: ${kind}, mip_gap: 0.01 } }`, "pipeline.yaml");
  expect(() => validate(kind, source, ["stages", "s"])).toThrow(message);
});
