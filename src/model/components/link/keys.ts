import type { Static } from "typebox";
import { efficiency, flag, keys, named, optional, text } from "../../../files/keys.js";
import { carrierKey, equipmentKeys, opexKey, perKw, sizeSchema } from "../../../scenario/schema/equipment.js";

const linkSchema = keys({
  carrier: carrierKey,
  from: text("The site that sends."),
  to: text("The site that receives."),
  both_ways: optional(flag("Lets it also carry the other way, but only one way in each step.")),
  efficiency: optional(efficiency("The share of what is sent that arrives. Default: 1.")),
  size: sizeSchema("kW sent"),
  ...equipmentKeys(perKw),
  opex: opexKey,
});

export type LinkSpec = Static<typeof linkSchema>;

export const section = named(linkSchema, "Pipes and cables between sites.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    links: LinkSpec;
  }
}
