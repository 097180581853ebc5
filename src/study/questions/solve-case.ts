// Asks a question of one variant, and solves its baseline beside it.

import { hashOf } from "../../basics/hash.js";
import { recent } from "../../basics/memo.js";
import { sortedEntries } from "../../basics/tree.js";
import type { Days } from "../../days/days.js";
import { CAPITAL, RENEWABLE_SHARE } from "../../model/system/charges.js";
import type { SystemOptions } from "../../model/system/system.js";
import { type Change, withChanges } from "../../scenario/vary.js";
import type { Solver } from "../../solver/executors/cached.js";
import { capitalOfBaseline, solveBaseline } from "../compare/baseline.js";
import type { CaseAnswer } from "../compare/case-answer.js";
import { withSchedulesExchanged } from "../compare/rescheduling.js";
import type { StudyContext } from "../context.js";
import { Case } from "../optimise/case/case.js";
import { caseOf, type KeptDesign } from "../optimise/case/case-of.js";
import { FutureView } from "../optimise/case/future-view.js";
import { EXPECTED } from "../optimise/case/limits.js";
import { joinFutures, notesOnFutures } from "../optimise/futures.js";
import { ask, type Question } from "./question.js";

export interface CaseQuestion {
  readonly variant: string;
  readonly days: Days | undefined;
  readonly question: Question;
  readonly changes?: readonly Change[];
  /** The baseline is sized anew all the same. */
  readonly kept?: KeptDesign;
  readonly terms?: SystemOptions;
  /** An answer to start from. */
  readonly similar?: CaseAnswer;
}

const isShared = ({ variant, question, kept }: CaseQuestion) =>
  question.options.across?.[variant] !== undefined && !kept?.design;

/** The case that a question is put to. For a future, it is that of all the futures. */
export async function subjectOf(context: StudyContext, asked: CaseQuestion): Promise<Case> {
  const { changes = [], kept, question } = asked;
  const { options, goal } = question;
  const objectives = "front" in goal ? goal.front.objectives : [];
  const caseFor = async (variant: string, days: Days | undefined) => {
    const isBudgeted = [...objectives, ...Object.keys(options.limits)].some(
      (name) => name === CAPITAL || name === `${EXPECTED}${CAPITAL}`,
    );
    const baselineCapital = isBudgeted
      ? await capitalOfBaseline(await solveBaseline(context, { variant, days, changes, options }))
      : undefined;
    return caseOf(context, withChanges(context.scenarios.resolve(variant), changes), days, options, kept, {
      ...asked.terms,
      baselineCapital,
      ...(objectives.includes(RENEWABLE_SHARE) && { countsRenewables: true }),
    });
  };
  if (!isShared(asked)) return caseFor(asked.variant, asked.days);
  const futures = sortedEntries(options.across).map(async ([variant, { weight, days }]) => ({
    system: (await caseFor(variant, days)).system,
    weight,
  }));
  return new Case(joinFutures(await Promise.all(futures)), context, options);
}

const shared = new WeakMap<Solver, Map<string, Promise<{ subject: Case; answer: CaseAnswer["answer"] }>>>();

export async function answerCase(context: StudyContext, asked: CaseQuestion): Promise<CaseAnswer> {
  const { variant, question, changes = [], similar, terms } = asked;
  const solved = solveBaseline(context, { ...asked, options: question.options });
  // If the case itself is refused, that is the error to report.
  solved.catch(() => {});
  const answered = async () => {
    const subject = await subjectOf(context, asked);
    return { subject, answer: await ask(question, subject, similar?.answer) };
  };
  if (!isShared(asked)) return withSchedulesExchanged({ ...(await answered()), baseline: await solved });

  // All the futures ask the same, at about the same time.
  const known = shared.get(context.solver) ?? new Map();
  shared.set(context.solver, known);
  const futures = Object.keys(question.options.across ?? {}).map((name) => context.scenarios.resolve(name).value);
  const key = hashOf([futures, question, terms, changes.map(({ path, by, amount }) => [path, by, amount])]);
  const { subject, answer } = await recent<string, ReturnType<typeof answered>>(known, key, context.width, answered);
  const index = sortedEntries(question.options.across).findIndex(([name]) => name === variant);
  const notes = notesOnFutures(subject.system);
  return withSchedulesExchanged({ subject: new FutureView(subject, index), answer, baseline: await solved, notes });
}
