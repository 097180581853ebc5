import { range } from "../../basics/numbers.js";
import type { Table } from "../table.js";
import { isBeyondPdfLatex, latexText } from "./latex-text.js";
import type { PaperCell, PaperTable } from "./pivot.js";

const grouped = (value: number, digits: number) =>
  value.toLocaleString("en-GB", { minimumFractionDigits: digits, maximumFractionDigits: digits });

export function showCell({ value, digits, mark }: PaperCell): string {
  return `${typeof value === "number" ? grouped(value, digits).replace("-", "−") : (value ?? "–")}${mark}`;
}

/** For formats with a single header row. */
const flatHead = ({ head }: PaperTable): string[] =>
  head[0].map((_, column) =>
    head
      .map((row) => row[column])
      .filter(Boolean)
      .join(", "),
  );

const oneLine = (text: string) => text.replace(/\s+/g, " ");

function markdownText(text: string): string {
  const escaped = oneLine(text).replace(/[\\`*[\]<>|~$&#]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&");
  return escaped.replace(/^([-+]|\d+\.)(?= )/, (bullet) => `${bullet.slice(0, -1)}\\${bullet.at(-1)}`);
}

export function toMarkdown(table: PaperTable): string {
  const line = (cells: readonly string[]) => `| ${cells.join(" | ")} |`;
  const head = flatHead(table);
  const grid = [
    line(head.map(markdownText)),
    line(head.map((_, column) => (column < table.stubs ? "---" : "---:"))),
    ...table.body.map((row) => line(row.map((cell) => markdownText(showCell(cell))))),
  ];
  return `${[`**${markdownText(table.caption.trim())}**`, grid.join("\n"), ...table.notes.map(markdownText)].join("\n\n")}\n`;
}

/** Runs of equal headings that also share every heading above them. */
export function headSpans({ head, stubs }: PaperTable, level: number): { text: string; from: number; width: number }[] {
  const sameAsLeft = (column: number) =>
    column > stubs && head.slice(0, level + 1).every((row) => row[column] === row[column - 1]);
  const starts = range(head[level].length).filter((column) => level === head.length - 1 || !sameAsLeft(column));
  return starts.map((from, index) => ({
    text: head[level][from],
    from,
    width: (starts[index + 1] ?? head[level].length) - from,
  }));
}

export function toLatex(table: PaperTable, label: string): string {
  const line = (cells: readonly string[]) => `    ${cells.join(" & ")} \\\\`;
  const head = table.head.flatMap((_, level) => {
    const spans = headSpans(table, level);
    const cells = spans.map(({ text, width }) =>
      width > 1 ? `\\multicolumn{${width}}{c}{${latexText(text)}}` : latexText(text),
    );
    const rules = spans
      .filter(({ width }) => width > 1)
      .map(({ from, width }) => `\\cmidrule(lr){${from + 1}-${from + width}}`);
    return [line(cells), ...(rules.length > 0 ? [`    ${rules.join(" ")}`] : [])];
  });
  const lines = [
    "% Needs \\usepackage{booktabs}.",
    "\\begin{table}",
    "  \\centering",
    `  \\caption{${latexText(table.caption)}}`,
    `  \\label{tab:${label}}`,
    `  \\begin{tabular}{${table.head[0].map((_, column) => (column < table.stubs ? "l" : "r")).join("")}}`,
    "    \\toprule",
    ...head,
    "    \\midrule",
    ...table.body.map((row) => line(row.map((cell) => latexText(showCell(cell))))),
    "    \\bottomrule",
    "  \\end{tabular}",
    ...table.notes.map((note) => `  \\par\\smallskip{\\footnotesize ${latexText(note)}}`),
    "\\end{table}",
  ];
  const text = `${lines.join("\n")}\n`;
  return isBeyondPdfLatex(text)
    ? `% Some of its letters need LuaLaTeX or XeLaTeX, with a font that has them.\n${text}`
    : text;
}

export const asPlainTable = (table: PaperTable): Table => ({
  columns: flatHead(table),
  rows: table.body.map((row) => row.map(({ value, mark }) => (mark ? `${value ?? ""}${mark}` : value))),
});
