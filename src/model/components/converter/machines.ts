// A converter's models, each with the keys that it inherits.

import { merge, type Path, sortedEntries } from "../../../basics/tree.js";
import type { ConverterSpec, MachineSpec } from "./keys.js";

/** One thing that a converter offers: itself, or one of its models. */
export interface Machine {
  readonly model: string;
  readonly spec: MachineSpec;
  readonly path: Path;
  readonly addOn?: ConverterSpec["add_on"];
}

export function machinesOf(name: string, converter: ConverterSpec): Machine[] {
  const path = ["converters", name];
  if (!converter.models) return [{ model: "", spec: converter, path }];
  const models = sortedEntries(converter.models).map(([model, own]) => {
    return { model, spec: merge(converter, own) as MachineSpec, path: [...path, "models", model] };
  });
  const addOn = converter.add_on;
  models.sort((a, b) => a.model.localeCompare(b.model, "en", { numeric: true }));
  return models.flatMap((plain) =>
    addOn ? [plain, { ...plain, model: `${plain.model}+${addOn.name}`, addOn }] : [plain],
  );
}
