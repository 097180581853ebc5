// A program: takes an xlsx file on standard input, and prints a `WorkbookAnswer` as JSON.
import { buffer } from "node:stream/consumers";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import readWorkbook from "read-excel-file/node";
import { suggest } from "../basics/suggest.js";
import type { WorkbookAnswer } from "./workbook.js";
import { elementsIn, parseXml } from "./xml.js";

/** Ten years at five minutes, which is all that a worksheet has rows for, unpack to less than this. */
const MOST_UNPACKED_BYTES = 400 * 2 ** 20;
const DAYS_FROM_1900_TO_1904 = 1462;

function cellOf(cell: unknown, from1904: boolean): string | number {
  if (typeof cell === "number") return cell;
  if (!(cell instanceof Date)) return String(cell ?? "").trim();
  const written = new Date(Math.round(cell.getTime() / 1000) * 1000).toISOString();
  if (cell.getUTCFullYear() > 1904) return written.slice(0, 19).replace("T00:00:00", "");
  // A time without a date is stored as a time on the spreadsheet's day zero.
  return written.startsWith(from1904 ? "1904-01-02T00:00" : "1899-12-31T00:00") ? "24:00" : written.slice(11, 19);
}

function unpackedSize(bytes: Buffer): number {
  let size = 0;
  unzipSync(bytes, {
    filter({ originalSize }) {
      size += originalSize;
      return false;
    },
  });
  return size;
}

const escaped = (text: unknown) => String(text).replace(/[<>&"]/g, (char) => `&#${char.charCodeAt(0)};`);

/** The library leaves a formula's error blank, which in a table of cases would mean "no change". */
function withErrorsAsText(worksheet: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  const bytes = Buffer.from(worksheet.buffer, worksheet.byteOffset, worksheet.length);
  return bytes.includes(' t="e"') ? strToU8(bytes.toString().replaceAll(' t="e"', ' t="str"')) : worksheet;
}

async function read(bytes: Buffer, wanted: string): Promise<WorkbookAnswer> {
  if (unpackedSize(bytes) > MOST_UNPACKED_BYTES)
    return { fault: "This workbook unpacks to more than 400 MB. Save the sheet as CSV." };
  const parts = unzipSync(bytes);
  const [book, links] = ["xl/workbook.xml", "xl/_rels/workbook.xml.rels"].map((name) =>
    parseXml(strFromU8(parts[name] ?? new Uint8Array())),
  );
  const from1904 = elementsIn(book, "workbookPr").some(({ date1904 }) => date1904 === "1" || date1904 === "true");
  const isWorksheet = (id: unknown) =>
    elementsIn(links, "Relationship").some(({ Id, Type }) => Id === id && /worksheet$/.test(String(Type)));
  const worksheets = elementsIn(book, "sheet").filter(({ id }) => isWorksheet(id));
  const open = worksheets.filter(({ name, state = "visible" }) => (wanted ? name === wanted : state === "visible"));
  if (wanted && open.length === 0)
    return {
      fault: `It has no sheet "${wanted}". ${suggest(
        wanted,
        worksheets.map(({ name }) => String(name)),
      )}`,
    };
  if (open.length === 0)
    return { fault: "It is a zip file with no worksheet to be seen. Save the data as xlsx or CSV." };

  // The library reads every sheet that is listed, and knows only one spelling of the date system.
  const listed = open.map(({ id }, index) => `<sheet name="${index}" sheetId="${index + 1}" r:id="${escaped(id)}"/>`);
  parts["xl/workbook.xml"] = strToU8(
    `<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><workbookPr date1904="${Number(from1904)}"/><sheets>${listed.join("")}</sheets></workbook>`,
  );
  for (const name of Object.keys(parts))
    if (name.startsWith("xl/worksheets/")) parts[name] = withErrorsAsText(parts[name]);
  const sheets = (await readWorkbook(Buffer.from(zipSync(parts, { level: 0 })))).map(({ sheet, data }) => ({
    name: String(open[Number(sheet)].name),
    data,
  }));
  const filled = sheets.filter(({ data }) => data.length >= Math.max(...sheets.map((other) => other.data.length)) / 2);
  if (filled.length > 1) return { fault: "It has several sheets of data.", sheets: filled.map(({ name }) => name) };
  const [{ name, data }] = filled;
  return {
    name,
    daysBehind: from1904 ? DAYS_FROM_1900_TO_1904 : 0,
    rows: data.map((row) => row.map((cell) => cellOf(cell, from1904))),
  };
}

const answer = await read(await buffer(process.stdin), process.argv[2]).catch((error) => ({
  fault: `This cannot be read as an xlsx workbook (${error.message}). Save it again as xlsx or CSV.`,
}));
process.stdout.write(JSON.stringify(answer));
