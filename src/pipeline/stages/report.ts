import type { Stage } from "../stage.js";
export const report: Stage = { takes: "any", severalInputs: true, run: () => ({ value: undefined, tables: {} }) };
