/** A program: takes an xlsx file on standard input, and prints a worksheet's cells, or what is wrong, as JSON. */
import { buffer } from "node:stream/consumers";
import { unzipSync } from "fflate";
import readWorkbook from "read-excel-file/node";
import { suggest } from "../basics/suggest.js";

/** Ten years at five minutes, which is all that a worksheet has rows for, unpack to less than this. */
const MOST_UNPACKED_BYTES = 400 * 2 ** 20;

function cellText(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? "").trim();
  const written = new Date(Math.round(cell.getTime() / 1000) * 1000).toISOString();
  // A time without a date is stored as a time on the spreadsheet's day zero.
  return cell.getUTCFullYear() > 1904
    ? written.slice(0, 19).replace("T00:00:00", "")
    : written.startsWith("1899-12-31T00:00")
      ? "24:00"
      : written.slice(11, 19);
}

async function read(bytes: Buffer, name: string): Promise<string[][] | string> {
  let unpacked = 0;
  unzipSync(bytes, {
    filter({ originalSize }) {
      unpacked += originalSize;
      return false;
    },
  });
  if (unpacked > MOST_UNPACKED_BYTES) return "This workbook unpacks to more than 400 MB. Save the sheet as CSV.";
  const sheets = await readWorkbook(bytes);
  const filled = sheets.filter(({ data }) => data.length >= Math.max(...sheets.map((other) => other.data.length)) / 2);
  const chosen = name ? sheets.filter(({ sheet }) => sheet === name) : filled;
  if (chosen.length === 1) return chosen[0].data.map((row) => row.map(cellText));
  const names = (name ? sheets : filled).map(({ sheet }) => sheet);
  return name
    ? `It has no sheet "${name}". ${suggest(name, names)}`
    : `It has several sheets of data. Name one with "sheet": ${names.join(", ")}.`;
}

const answer = await read(await buffer(process.stdin), process.argv[2]).catch(
  (error) => `This cannot be read as an xlsx workbook (${error.message}). Save it again as xlsx or CSV.`,
);
process.stdout.write(JSON.stringify(answer));
