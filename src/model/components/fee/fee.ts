import type { FeeSpec } from "../../../scenario/tariff-terms.js";
import { chargeFee } from "../../describe/fees.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Component } from "../component.js";

export const fee: Component<FeeSpec, never> = { section: "fees", keys: () => import("./keys.js"), describe };

function describe(builder: SystemBuilder, name: string, spec: FeeSpec): [] {
  chargeFee(builder, { site: "", component: name, model: "" }, spec, ["fees", name]);
  return [];
}
