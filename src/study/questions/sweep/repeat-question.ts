// Repeats the question of an earlier stage under changes, with its sizes chosen anew or kept.

import { InputError, NoSolutionError } from "../../../basics/errors.js";
import { sortedEntries } from "../../../basics/tree.js";
import { metricOfYearly, withoutCapital } from "../../../model/describe/yearly-limits.js";
import { CAPITAL, LOSS_OF_SUPPLY } from "../../../model/system/charges.js";
import { designOf } from "../../../model/system/pathway.js";
import { type Change, isOnLimit } from "../../../scenario/vary.js";
import type { Request } from "../../../solver/job.js";
import type { CaseAnswer } from "../../compare/case-answer.js";
import type { StudyContext } from "../../context.js";
import type { Setting } from "../../optimise/answer.js";
import type { CaseView } from "../../optimise/case/case.js";
import type { KeptDesign } from "../../optimise/case/case-of.js";
import { EXPECTED, inForce, termsFor, yearlyKey, yearlyOfKey } from "../../optimise/case/limits.js";
import type { SolveOptions } from "../../optimise/case/options.js";
import type { CaseSolution } from "../../optimise/methods/method.js";
import { type LabelledPoints, pointsOf, requestedSolutions } from "../points.js";
import type { Question } from "../question.js";
import type { Setup } from "../setup.js";
import { answerCase, type CaseQuestion } from "../solve-case.js";
import { type SolveSettings, solveOptions } from "../solve-settings.js";

/** The question of the stage before; or, after `build`, one optimum. The later stage's own options come first. */
export function questionToRepeat(settings: SolveSettings, { question }: Setup): Question {
  return {
    goal: question?.goal ?? { objective: settings.objective ?? "cost" },
    options: solveOptions(settings, question?.options),
  };
}

/** How best to run the design of a solution: for its own objective, and within its limits or near them. */
export function questionForDesign({ goal, options }: Question, later: SolveOptions, request: Request): Question {
  const names = inForce(options.limits).flatMap(([name]) => (yearlyOfKey(name) ? [] : name));
  const ownLimits = Object.fromEntries(
    sortedEntries(options.limits).filter(
      ([name]) => !name.startsWith(EXPECTED) && yearlyOfKey(name)?.metric !== CAPITAL,
    ),
  );
  // Demand that goes unmet is a failure, and so is breaking a limit that the later stage has set itself.
  const { [LOSS_OF_SUPPLY]: unmet, [CAPITAL]: _spent, ...others } = ownLimits;
  const inherits = later.limits === options.limits;
  const firm = { ...(unmet === undefined ? {} : { [LOSS_OF_SUPPLY]: unmet }), ...(inherits ? {} : later.limits) };
  // The stage's own limits come first in a request. Those of a front's point get room for rounding.
  const limits = request.limits
    .filter(({ on }) => !Object.keys(on).some(metricOfYearly))
    .filter(({ on }, index) => (names[index] ?? EXPECTED).startsWith(EXPECTED) && !(CAPITAL in on))
    .map(({ on, max }) => ({ on, max: max + 1e-8 * Math.abs(max) }));
  return {
    goal: {
      objective: "objective" in goal ? goal.objective : goal.front.objectives[0],
      point:
        "objective" in goal && limits.length === 0 ? undefined : { minimise: withoutCapital(request).minimise, limits },
    },
    options: { ...later, limits: firm, foresight: undefined },
    chosenUnder: inherits ? others : undefined,
  };
}

async function keptFrom(subject: CaseView, solution: CaseSolution): Promise<KeptDesign> {
  const costed = await subject.costed(solution);
  if (costed) return { design: designOf(costed), indices: subject.indices };
  throw new NoSolutionError(`The unchanged case gives no design to keep. ${await subject.explain(solution)}`);
}

/** A question to repeat under changes. Each repeat starts from the unchanged answer, so none depends on the others. */
export interface RepeatedQuestion {
  readonly asked: CaseQuestion & { readonly similar: CaseAnswer };
  /** The point whose design it keeps. */
  readonly design?: number;
  /** Where several designs are kept, the setting that says which this is. */
  readonly label: readonly Setting[];
}

export interface Repetition {
  readonly setup: Setup;
  readonly settings: SolveSettings;
  /** Whether the sizes are kept from the unchanged case. */
  readonly keep: boolean;
}

/** Answers the unchanged case. */
export async function repeatables(
  context: StudyContext,
  variant: string,
  { setup, settings, keep }: Repetition,
): Promise<RepeatedQuestion[]> {
  const question = questionToRepeat(settings, setup);
  // A design that is kept is the one that the stage before found, whatever this stage asks.
  const unchanged = { variant, days: setup.days[variant], question: (keep && setup.question) || question };
  const base = await answerCase(context, unchanged);
  if (!keep) return [{ asked: { ...unchanged, similar: base }, label: [] }];

  const designs = requestedSolutions(base.answer);
  return Promise.all(
    designs.map(async ({ solution, number }): Promise<RepeatedQuestion> => {
      const kept = await keptFrom(base.subject, solution);
      const forDesign = questionForDesign(unchanged.question, question.options, base.subject.requestAlone(solution));
      const { yearlyLimits } = termsFor(forDesign.chosenUnder);
      const terms = { countsRenewables: base.subject.system.terms.countsRenewables, yearlyLimits };
      const asked = { ...unchanged, question: forDesign, kept, terms };
      const label: Setting[] = designs.length > 1 ? [["design", number]] : [];
      // With its sizes held, a changed case is few pivots away.
      const options = { ...asked.question.options, keepsBasis: true };
      const similar = await answerCase(context, { ...asked, question: { ...asked.question, options } });
      return { asked: { ...asked, similar }, design: number, label };
    }),
  );
}

function withLimit({ options, ...rest }: Question, { path, amount, origin }: Change): Question {
  const [, metric, year] = /^yearly_limits\.(.+)\.(\d{4})$/.exec(path) ?? [];
  const key = metric ? yearlyKey(metric, year) : path.slice("limits.".length);
  if (path.startsWith("yearly_limits.") && !(key in options.limits))
    throw new InputError(
      origin([]),
      `${path} is not among the yearly_limits of this stage or the one before. State it there.`,
    );
  if (!metric && options.foresight === "none")
    throw new InputError(
      origin([]),
      `${path} is on a total, which foresight: none cannot see. Vary one of its yearly_limits.`,
    );
  return { ...rest, options: { ...options, limits: { ...options.limits, [key]: amount } } };
}

export async function repeat(
  context: StudyContext,
  { asked, label }: RepeatedQuestion,
  changes: readonly Change[],
): Promise<LabelledPoints> {
  // Solved again from another start, the unchanged case could end elsewhere within its gap.
  const isChanged = changes.some(({ by, amount }) => by !== "times" || amount !== 1);
  const question = changes.filter(isOnLimit).reduce(withLimit, asked.question);
  const others = changes.filter((change) => !isOnLimit(change));
  const answer = isChanged ? await answerCase(context, { ...asked, question, changes: others }) : asked.similar;
  return {
    found: await pointsOf(asked.variant, answer),
    // The limits are among each request's own.
    settings: [...label, ...others.map(({ path, amount }) => [path, amount] as const)],
  };
}
