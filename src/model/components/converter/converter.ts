import { sum } from "../../../basics/numbers.js";
import type { Converter } from "../../system/components.js";
import type { Flow } from "../../system/flows.js";
import { showOwner } from "../../system/flows.js";
import type { Component } from "../component.js";
import { reaches, showLargest } from "../component.js";
import { auditConverter } from "./audit.js";
import { describeConverter } from "./describe.js";
import { converterEquations } from "./equations.js";
import type { ConverterSpec } from "./keys.js";

export const converter: Component<ConverterSpec, Converter> = {
  section: "converters",
  keys: () => import("./keys.js"),
  describe: describeConverter,
  rowsOf: ({ asset }) => ["converter", showOwner(asset)],
  equations: converterEquations,
  audit: auditConverter,
  limitsIn({ asset, modes, availability, committed }, { flows }, { index }) {
    const output = sum(modes.map(({ rated }) => flows[rated.flow.id][index]));
    const reason = reaches(output, asset.max * asset.most * availability[index])
      ? showLargest(asset)
      : committed && output === 0
        ? "off, by its on/off rules"
        : `held back by its ${modes[0].input.carrier}, its other outputs or its rules`;
    return modes.flatMap(({ outputs }) => outputs.map(({ flow }): [Flow, string] => [flow, reason]));
  },
};
