// Solves a variant once for each row of a table of cases. A row that cannot be built fails alone.

import { basename } from "node:path";
import { InputError } from "../../../basics/errors.js";
import { hashOf } from "../../../basics/hash.js";
import { listOf, sortedEntries } from "../../../basics/tree.js";
import type { Days } from "../../../days/days.js";
import { loadsOf } from "../../../days/loads.js";
import { dataCaveats } from "../../../series/caveats.js";
import type { Study, StudyContext } from "../../context.js";
import type { Setting } from "../../optimise/answer.js";
import { countedMap } from "../../progress.js";
import { checkVariant } from "../check-scenario.js";
import type { LabelledPoints, VariantPoints } from "../points.js";
import { pointsOf } from "../points.js";
import type { CaseQuestion } from "../solve-case.js";
import { answerCase } from "../solve-case.js";
import type { CaseRow } from "./case-table.js";
import { isFilePath } from "./case-table.js";
import type { Repetition } from "./repeat-question.js";
import { questionToRepeat, repeatables } from "./repeat-question.js";

/** The status of a case whose row is at fault. */
const INVALID = "invalid";

const touchesData = ({ values }: CaseRow) =>
  values.some(({ path }) => /^(series|time|weather)\./.test(path) || isFilePath(path));

/** The study as one row has it. Its own data are loaded apart, and let go with it. */
function studyFor<S extends Study>(study: S, variant: string, row: CaseRow): S {
  const { scenarios, data } = study;
  const changed = scenarios.withValues({ variant, values: row.values, place: row.place });
  return { ...study, scenarios: changed, data: touchesData(row) ? data.apart() : data };
}

/** `pick` gives the typical days of a case with data of its own. */
export async function sweepRows<P extends { readonly number: number }>(
  context: StudyContext,
  variant: string,
  { setup, settings, keep }: Repetition,
  rows: readonly CaseRow[],
  pick: (study: Study, variant: string) => Days | undefined,
  reduce: (found: VariantPoints) => VariantPoints<P>,
): Promise<LabelledPoints<P>[]> {
  // The scenario may be no more than a pattern for the rows, so it is solved only for a design to keep.
  const plain = {
    asked: { variant, days: setup.days[variant], question: questionToRepeat(settings, setup) },
    label: [],
  };
  const repeats = keep ? await repeatables(context, variant, { setup, settings, keep }) : [plain];

  const solveRow = async (asked: CaseQuestion, row: CaseRow): Promise<VariantPoints> => {
    if (row.fault) throw row.fault;
    const own = studyFor(context, variant, row);
    // Peak days are those of the loads.
    const loadsIn = ({ scenarios }: Study, name: string) => hashOf(loadsOf(scenarios.resolve(name)));
    const daysOf = (name: string) =>
      touchesData(row) || loadsIn(own, name) !== loadsIn(context, name) ? pick(own, name) : setup.days[name];
    const { options } = asked.question;
    const across =
      options.across &&
      Object.fromEntries(
        sortedEntries(options.across).map(([name, { weight }]) => [name, { weight, days: daysOf(name) }]),
      );
    const days = daysOf(variant);
    const known = new Set(warnings);
    const remarks = [
      ...checkVariant(own, variant, days),
      ...dataCaveats([own.data.dataset(own.scenarios.resolve(variant))]),
    ].filter((remark) => !known.has(remark));
    const found = await pointsOf(
      variant,
      await answerCase(own, {
        ...asked,
        days,
        similar: undefined,
        question: { ...asked.question, options: { ...options, across } },
      }),
    );
    return { ...found, points: found.points.map((point) => ({ ...point, warnings: [...point.warnings, ...remarks] })) };
  };
  const warnings = [
    ...checkVariant(context, variant, setup.days[variant]),
    ...dataCaveats([context.data.dataset(context.scenarios.resolve(variant))]),
  ];

  const cases = repeats.flatMap(({ asked, label }) => rows.map((row) => ({ asked, label, row })));
  return countedMap(context.progress, "cases", cases, context.width / 2, async ({ asked, label, row }) => {
    const found = await solveRow(asked, row).catch((error): VariantPoints => {
      if (!(error instanceof InputError)) throw error;
      // A line of the scenario would move with a comment, which reruns nothing. The problem names its key.
      const others = listOf(error.place).filter(({ file }) => file !== row.place.file && !/\.ya?ml$/i.test(file));
      const where = [row.place, ...others].map(({ file, line }) => [basename(file), line].filter(Boolean).join(":"));
      const point = {
        number: 1,
        status: INVALID,
        warnings: [`The case ${row.name} (${where.join(", ")}) failed: ${error.problem}`],
      };
      return { variant, points: [point], requests: [{ point: 1, settings: [] }] };
    });
    const stated = row.values.map(
      ({ path, value }): Setting => [path, typeof value === "number" ? value : String(value)],
    );
    return { found: reduce(found), settings: [...label, ["case", row.name] as const, ...stated] };
  });
}
