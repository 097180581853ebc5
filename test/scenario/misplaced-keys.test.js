import { expect, test } from "vitest";
import { validate } from "../../src/files/validate.js";
import { parseYaml } from "../../src/files/yaml.js";

const refusal = (text) => () => validate("scenario", parseYaml(`format: 1\n${text}`, "scenario.yaml"));
const store = (keys) => `stores: { b: { carrier: e, size: 1, ${keys} } }`;

test.each([
  [store("capex: { per_kwh: 2, per_kw: 3 }"), /"per_kw"\. It belongs under stores\.b\.power\.capex\.\n/],
  [store("upkeep: { per_kw: 3 }"), /under stores\.b\.power\.upkeep\. Or did you mean "per_kwh"\?/],
  [store("power: { size: 1, replacement: { per_kw: 1, per_kwh: 3 } }"), /under stores\.b\.replacement\.\n/],
  [store("impacts: { co2: { manufacture: { per_kw: 3 } } }"), /under stores\.b\.power\.impacts\.co2\.manufacture\./],
  [store("capex: { per_kw: 3 }, power: { size: 1, capex: { per_kw: 3 } }"), /has it already\. Remove it here/],
  [store("capex: { per_kwh: 2, life: 9 }"), /It belongs under stores\.b\./],
  [store("efficiency: 0.9"), /under stores\.b\.charge or under stores\.b\.discharge\./],
  ["discount_rate: 0.05", /It belongs under finance\./],
  ["time: { currency: EUR }", /It belongs at the top level\./],
  [
    "renewables: { pv: { carrier: e, yield: 1, size: 1, capex: { per_kw: 1, per_kwh: 1 } } }",
    /"per_kwh"\. Choose from: (?!.*per_kw,)/,
  ],
  [store("grant: { share: 0.1, at_most: 1, shares: 0.2 }"), /"shares"\. Remove it\./],
])("%s", (text, message) => {
  expect(refusal(text)).toThrow(message);
});
