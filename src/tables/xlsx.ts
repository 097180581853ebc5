// Writes a workbook. No library for it that is well kept stores a formula's value, and they take seconds over a year's rows.

import { createRequire } from "node:module";
import { escaped } from "../basics/markup.js";
import { remember } from "../basics/memo.js";
import { tidy } from "../basics/numbers.js";
import type { Cell } from "./table.js";

export interface StyledCell {
  /** Text is stored as text, so a spreadsheet never runs it. */
  readonly value: Cell;
  /** Only ever Cogent's own. Its `value` is shown until the spreadsheet works it out. */
  readonly formula?: string;
  readonly bold?: boolean;
  /** Such as #,##0.00. */
  readonly format?: string;
}

export interface WorkbookSheet {
  readonly name: string;
  readonly rows: readonly (readonly (Cell | StyledCell)[])[];
  /** In characters. */
  readonly widths: readonly number[];
  /** How many rows stay in view. */
  readonly frozen?: number;
}

export const EXCEL_LIMITS = { columns: 16_384, rows: 1_048_576 };

/** From 0 for A. */
export const columnLetters = (index: number): string =>
  (index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

const OFFICE = "http://schemas.openxmlformats.org";
const part = (root: string, content: string, space = "spreadsheetml/2006/main") =>
  `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<${root} xmlns="${OFFICE}/${space}"${root === "workbook" ? ` xmlns:r="${OFFICE}/officeDocument/2006/relationships"` : ""}>${content}</${root}>`;

function sheetXml({ rows, widths, frozen }: WorkbookSheet, styleOf: (cell: StyledCell) => number): string {
  const letters = new Map<number, string>();
  const cellXml = (written: Cell | StyledCell, column: number, row: number) => {
    const cell = typeof written === "object" && written !== null ? written : undefined;
    const value = cell ? cell.value : (written as Cell);
    if (value === null || value === "") return "";
    const start = `<c r="${remember(letters, column, () => columnLetters(column))}${row + 1}"${cell ? ` s="${styleOf(cell)}"` : ""}`;
    if (typeof value === "string")
      return `${start} t="inlineStr"><is><t xml:space="preserve">${escaped(value.slice(0, 32_767))}</t></is></c>`;
    return `${start}>${cell?.formula ? `<f>${escaped(cell.formula)}</f>` : ""}<v>${Number.isInteger(value) ? value : tidy(value)}</v></c>`;
  };
  const view = frozen
    ? `<sheetViews><sheetView workbookViewId="0"><pane ySplit="${frozen}" topLeftCell="A${frozen + 1}" state="frozen"/></sheetView></sheetViews>`
    : "";
  const columns = widths
    .map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`)
    .join("");
  const data = rows
    .map(
      (cells, row) => `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, column, row)).join("")}</row>`,
    )
    .join("");
  return part("worksheet", `${view}<cols>${columns}</cols><sheetData>${data}</sheetData>`);
}

const FIRST_OWN_FORMAT = 164;

function stylesXml(styles: readonly Pick<StyledCell, "bold" | "format">[]): string {
  const listed = (name: string, items: readonly string[]) =>
    `<${name} count="${items.length}">${items.join("")}</${name}>`;
  const font = (more: string) => `<font>${more}<sz val="11"/><name val="Calibri"/></font>`;
  return part(
    "styleSheet",
    [
      listed(
        "numFmts",
        styles.map(
          ({ format = "General" }, at) =>
            `<numFmt numFmtId="${FIRST_OWN_FORMAT + at}" formatCode="${escaped(format)}"/>`,
        ),
      ),
      listed("fonts", [font(""), font("<b/>")]),
      listed(
        "fills",
        ["none", "gray125"].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
      ),
      listed("borders", ["<border/>"]),
      listed("cellStyleXfs", ["<xf/>"]),
      listed(
        "cellXfs",
        styles.map(
          ({ bold = false, format }, at) =>
            `<xf numFmtId="${format ? FIRST_OWN_FORMAT + at : 0}" fontId="${Number(bold)}" applyFont="1" applyNumberFormat="1"/>`,
        ),
      ),
    ].join(""),
  );
}

/** Midnight on 1 January 2000, as the header of a zip's first part holds it. */
const STAMP = Buffer.of(0, 0, 0x21, 0x28);

/** A spreadsheet that saves a workbook puts another time on it. */
export const hasOwnStamp = (workbook: Uint8Array): boolean => STAMP.equals(workbook.subarray(10, 14));

export function toXlsx(sheets: readonly WorkbookSheet[]): Uint8Array {
  const { zipSync } = createRequire(import.meta.url)("fflate") as typeof import("fflate");
  const styles: Pick<StyledCell, "bold" | "format">[] = [{}];
  const styleOf = ({ bold, format }: StyledCell) => {
    const known = styles.findIndex((style) => style.bold === bold && style.format === format);
    return known < 0 ? styles.push({ bold, format }) - 1 : known;
  };
  const inner = [...sheets.map((_, at) => [`worksheets/sheet${at + 1}.xml`, "worksheet"]), ["styles.xml", "styles"]];
  const links = (targets: string[][]) =>
    part(
      "Relationships",
      targets
        .map(
          ([target, kind], at) =>
            `<Relationship Id="rId${at + 1}" Type="${OFFICE}/officeDocument/2006/relationships/${kind}" Target="${target}"/>`,
        )
        .join(""),
      "package/2006/relationships",
    );
  const types = [["workbook.xml", "sheet.main"], ...inner].map(
    ([name, kind]) =>
      `<Override PartName="/xl/${name}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`,
  );
  const parts = {
    "[Content_Types].xml": part(
      "Types",
      `<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${types.join("")}`,
      "package/2006/content-types",
    ),
    "_rels/.rels": links([["xl/workbook.xml", "officeDocument"]]),
    "xl/workbook.xml": part(
      "workbook",
      `<sheets>${sheets.map(({ name }, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`).join("")}</sheets><calcPr fullCalcOnLoad="1"/>`,
    ),
    "xl/_rels/workbook.xml.rels": links(inner),
    ...Object.fromEntries(sheets.map((sheet, at) => [`xl/${inner[at][0]}`, sheetXml(sheet, styleOf)])),
    "xl/styles.xml": stylesXml(styles),
  };
  // A zip holds the time at which it was made, and results must not.
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)])), {
    mtime: new Date(2000, 0, 1),
    level: 1,
  });
}
