import type { TProperties } from "typebox";
import { duration, either, flag, keys, named, names, number, oneOf, optional, share, text } from "../../files/keys.js";

export const commonKeys = {
  from: optional(either([text(), names("Names of stages.")], "The stage or stages whose results it takes.")),
  variants: optional(names("Narrows the variants that it runs.")),
};

export const stageKeys = <P extends TProperties>(does: readonly string[], description: string, own: P) =>
  keys({ do: oneOf(does, description), ...commonKeys, ...own }, description);

export const dispatchKey = (byDefault: boolean) =>
  optional(flag(`Whether to write \`dispatch\` and \`levels\`. Default: ${byDefault}.`));

export const solveKeys = {
  gap: optional(share("How far from proven optimal a solution may be. Default: 0.001.")),
  time_limit: optional(duration("The longest that each solve may take.")),
  limits: optional(named(number(), "The most allowed of some metrics.")),
};
