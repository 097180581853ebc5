// What the consultant puts on a report: names, a date, a logo and paragraphs.

import { isMapping, listOf } from "../basics/tree.js";
import type { PlacedSettings } from "../files/yaml.js";
import { faultAt, fileAt } from "../scenario/scenario.js";
import type { Files } from "../series/files.js";
import { parseIso } from "../series/stamps.js";
import { DEFAULT_LOCALE } from "../tables/words/numbers.js";

const MOST_LOGO_BYTES = 1_000_000;

/** As a data URL. It is only ever shown as an image, in which no script runs. */
export function logoOf(
  { settings, source, path }: PlacedSettings<{ logo?: string }>,
  files: Files,
): string | undefined {
  if (settings.logo === undefined) return undefined;
  const { file, place } = fileAt(source, [...path, "logo"]);
  const bytes = Buffer.from(files.open(file, place).bytes);
  const start = bytes.subarray(0, 2000).toString("latin1");
  const type = start.startsWith("\x89PNG")
    ? "png"
    : start.startsWith("\xff\xd8")
      ? "jpeg"
      : start.includes("<svg") && "svg+xml";
  if (!type) throw faultAt(source, [...path, "logo"], "is no PNG, JPEG or SVG image. Save it as one.");
  if (bytes.length > MOST_LOGO_BYTES)
    throw faultAt(source, [...path, "logo"], "is over 1 MB. Save it smaller: 600 pixels across are plenty.");
  return `data:image/${type};base64,${bytes.toString("base64")}`;
}

export function bylineOf({
  client,
  author,
  date,
  locale = DEFAULT_LOCALE,
}: {
  client?: string;
  author?: string;
  date?: string;
  locale?: string;
}): string {
  const day = /^\d{4}-\d\d-\d\d$/.test(date ?? "") ? parseIso(date ?? "")?.wall : undefined;
  const when =
    day === undefined ? date : new Intl.DateTimeFormat(locale, { dateStyle: "long", timeZone: "UTC" }).format(day);
  return [client && `For ${client}`, author && `By ${author}`, when].filter(Boolean).join(" · ");
}

export function paragraphsOf(written: unknown): Record<string, string[]> {
  const sections = isMapping(written) ? written : { introduction: written };
  return Object.fromEntries(
    Object.entries(sections).map(([section, prose]) => [
      section,
      listOf(prose)
        .flatMap((text) => String(text).split(/\n\s*\n/))
        .filter((text) => text.trim()),
    ]),
  );
}
