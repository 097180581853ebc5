import { expect, test } from "vitest";
import { isBeyondPdfLatex, latexText } from "../../src/tables/paper/latex-text.js";
import { beyondExcel } from "../../src/tables/paper/workbook.js";

test.each([
  ["ΔT ≤ 5 μm, 3 µs, 1 \u2126", "$\\Delta$T $\\leq$ 5 $\\mu$m, 3 $\\mu$s, 1 $\\Omega$"],
  ["CO₂, NOₓ, PM₁₀", "CO\\textsubscript{2}, NO\\textsubscript{x}, PM\\textsubscript{10}"],
  ["m², kg⁻¹", "m², kg\\textsuperscript{$-$1}"],
  ["Wärme & $\\x", "Wärme \\& \\$\\textbackslash{}x"],
])("%s is written so that pdfLaTeX takes it", (text, expected) => {
  expect([latexText(text), isBeyondPdfLatex(latexText(text))]).toEqual([expected, false]);
});

test("another script is known to need another engine", () => {
  expect(isBeyondPdfLatex(latexText("Тепло"))).toBe(true);
});

test("a table too wide for Excel is refused", () => {
  const of = (width) => beyondExcel({ head: [Array(width).fill("")], body: [], notes: [] });
  expect([of(16_384), of(16_385)]).toEqual([
    undefined,
    expect.stringContaining("16,385 columns, and Excel takes 16,384"),
  ]);
});
