import type { BreakEven } from "../study/questions/sweep/break-even.js";
import type { Table } from "./table.js";

export function breakEvenTable(found: readonly (readonly [variant: string, BreakEven])[], component = ""): Table {
  return {
    columns: ["variant", "design", "component", "input", "by", "from", "to", "value", "holds", "note"],
    rows: found.map(([variant, { design, input, value, holds, note }]) => {
      return [variant, design ?? null, component, input.path, input.by, ...input.amounts, value, holds, note];
    }),
  };
}
