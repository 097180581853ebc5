import { range, showNumber } from "../basics/numbers.js";
import type { InputChange, Movement } from "../pipeline/diff.js";
import { comparedVariants, diffResults, showPoint } from "../pipeline/diff.js";
import { Numbers } from "../tables/words/numbers.js";

const MOST_SHOWN = 25;

function showInput({ kind, key, variants = [], before, after }: InputChange, everyVariant: number): string {
  const show = (value: unknown) =>
    value === null
      ? "nothing"
      : (typeof value === "string" ? value : JSON.stringify(value)).replace(/(?<=^.{60}).{4,}/s, "…");
  if (kind === "file")
    return `${key}: ${before === null ? "is new" : after === null ? "is no longer read" : "its content changed"}`;
  const where = variants.length < everyVariant && variants.length > 0 ? ` (in ${variants.join(", ")})` : "";
  return `${kind === "version" ? `The version of ${key === "code" ? "the build" : key}` : key}: ${show(before)} → ${show(after)}${where}`;
}

function showMovement({ stage, variant, name, table, before, after, unit, ...which }: Movement): string {
  // Enough digits to tell the two apart.
  const digits = range(9).find((count) => count >= 4 && before?.toPrecision(count) !== after?.toPrecision(count)) ?? 9;
  const [from, to] = [before, after].map((value) => (value === null ? "none" : new Numbers().rounded(value, digits)));
  const change =
    before && after !== null
      ? ` (${after > before ? "+" : "−"}${showNumber((100 * Math.abs(after - before)) / Math.abs(before))} %)`
      : "";
  return `${stage}, ${variant}, ${showPoint(which)}: ${name}${table === "sizes" ? " size" : ""} ${`${from} → ${to} ${unit}`.trim()}${change}`;
}

export function diffCommand(one: string, other: string, { json }: { json?: boolean }): void {
  const difference = diffResults(one, other);
  const { inputs, moved, notes } = difference;
  const everyVariant = comparedVariants(one, other).length;
  const more = moved.length > MOST_SHOWN ? [`and ${moved.length - MOST_SHOWN} smaller ones, which --json lists`] : [];
  const block = (heading: string, none: string, lines: readonly string[]) =>
    lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)].join("\n") : none;
  const blocks = [
    block(
      "Inputs that differ:",
      "No input that was compared differs.",
      inputs.map((change) => showInput(change, everyVariant)),
    ),
    block("What moved, largest first:", "No metric or size that was compared has moved.", [
      ...moved.slice(0, MOST_SHOWN).map(showMovement),
      ...more,
    ]),
    block("Not compared:", "", notes),
  ];
  console.log(json ? JSON.stringify(difference) : blocks.filter(Boolean).join("\n\n"));
}
