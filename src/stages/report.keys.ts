import type { Static } from "typebox";
import { either, keys, list, optional, text } from "../files/keys.js";
import { localeKey, showingKeys, stageKeys } from "../pipeline/common-keys.js";

const prose = (description: string) => either([text(), list(text(), "Paragraphs.")], description);
const SECTIONS = [
  "summary",
  "introduction",
  "pathway",
  "today",
  "demand",
  "operation",
  "money",
  "options",
  "risk",
  "conclusion",
  "assumptions",
  "method",
] as const;

export const schema = stageKeys(["report"], "Writes one HTML page, and a workbook beside it.", {
  title: optional(text("Default: the scenario's name.")),
  client: optional(text("Whom it is for.")),
  author: optional(text("Who wrote it.")),
  date: optional(text("Its date. One such as 2026-03-31 is written out in the locale.")),
  logo: optional(text("A PNG, JPEG or SVG file of up to 1 MB.")),
  paragraphs: optional(
    either(
      [
        text(),
        list(text(), "Paragraphs."),
        keys(Object.fromEntries(SECTIONS.map((name) => [name, optional(prose("Your own words in that section."))]))),
      ],
      "Your own words: an introduction, or paragraphs by section. A blank line parts them.",
    ),
  ),
  locale: localeKey,
  labels: showingKeys.labels,
});

export type ReportSettings = Static<typeof schema>;
