import { type Path, sortedEntries } from "../../../basics/tree.js";
import { requireName } from "../../../scenario/scenario.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Mode } from "../../system/components.js";
import type { Owner } from "../../system/flows.js";
import type { MachineSpec } from "./keys.js";
import type { Machine } from "./machines.js";

type Conversion = Pick<MachineSpec, "input" | "outputs" | "rated">;

/** No heat pump comes near this, so a greater figure is a percentage. */
const HIGHEST_COP = 15;

function conversionsOf({ spec, path }: Machine): { name: string; conversion: Conversion; path: Path }[] {
  if (!spec.modes) return [{ name: "", conversion: spec, path }];
  return sortedEntries(spec.modes).map(([name, conversion]) => ({ name, conversion, path: [...path, "modes", name] }));
}

export const carriersOf = (machine: Machine): string[] =>
  conversionsOf(machine).flatMap(({ conversion }) => [
    conversion.input ?? "",
    ...Object.keys(conversion.outputs ?? {}),
  ]);

export function describeModes(builder: SystemBuilder, owner: Owner, machine: Machine): Mode[] {
  const { spec } = machine;
  const stray = spec.modes && (["input", "outputs", "rated"] as const).find((key) => key in spec);
  if (stray) throw builder.fault([...machine.path, stray], 'cannot stand beside "modes". Give each mode its own.');
  const conversions = conversionsOf(machine);
  if (conversions.length > 1 && !spec.modes_run)
    throw builder.fault(machine.path, 'needs "modes_run": together, or one_at_a_time.');
  if (!spec.modes && spec.modes_run)
    throw builder.fault([...machine.path, "modes_run"], 'means nothing without "modes". Remove it.');

  return conversions.map(({ name, conversion, path }) => {
    if (conversion.input === undefined) throw builder.fault(path, 'needs the key "input": the carrier it takes.');
    if (!conversion.outputs)
      throw builder.fault(path, 'needs the key "outputs": kWh out per kWh in, such as {heat: 0.85}.');
    const carriers = Object.keys(conversion.outputs).sort();
    if (conversion.rated === undefined && carriers.length > 1) {
      throw builder.fault(
        path,
        `has several outputs, so it needs "rated": the one that its size refers to (${carriers.join(" or ")}).`,
      );
    }
    const rated = conversion.rated ?? carriers[0];
    requireName(builder.scenario, [...path, "rated"], rated, "output", carriers);

    const input = builder.flow(owner, builder.carrier(conversion.input, [...path, "input"]), "in", name);
    const outputs = sortedEntries(conversion.outputs).map(([carrier, quantity]) => {
      const at = [...path, "outputs", carrier];
      const efficiency = builder.values(quantity, at, {
        ...(carrier === rated ? { above: 0 } : { min: 0 }),
        max: HIGHEST_COP,
      });
      return { flow: builder.flow(owner, builder.carrier(carrier, at), "out", name), efficiency };
    });
    return { input, outputs, rated: outputs[carriers.indexOf(rated)] };
  });
}
