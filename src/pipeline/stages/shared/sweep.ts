import { NoSolutionError } from "../../../basics/errors.js";
import { type Design, LOSS_OF_SUPPLY, ownerKey } from "../../../model/system/system.js";
import type { Change } from "../../../scenario/vary.js";
import type { Setting } from "../../../study/answer.js";
import type { Case, Outcome } from "../../../study/case/case.js";
import type { Optimum } from "../../../study/optimiser.js";
import type { Question } from "../../../study/question.js";
import type { OptimiseSettings } from "../../settings/solving.js";
import type { Running, Step } from "../../stage.js";
import { type Finding, findingOf } from "./findings.js";
import { type Inquiry, inquire, type Reply, setupOf, solveOptions } from "./solving.js";

/** The question of the stage before; or, after `build`, one optimum. The stage's own options come first. */
export function questionToRepeat({ settings }: Step<Omit<OptimiseSettings, "do">>, running: Running): Question {
  const { question } = setupOf(running);
  return {
    goal: question?.goal ?? { objective: settings.objective ?? "cost" },
    options: solveOptions(settings, question?.options),
  };
}

export const designOf = ({ system, plan }: Outcome): Design =>
  new Map(system.assets.map((asset) => [ownerKey(asset), plan.sizes[asset.id]]));

async function designFrom(subject: Case, solved: Optimum): Promise<Design> {
  const outcome = await subject.outcome(solved);
  if (!outcome)
    throw new NoSolutionError(`The unchanged case gives no design to keep. ${await subject.explain(solved)}`);
  return designOf(outcome);
}

/** One inquiry for each design of a reply: how best to run it, for its own point's objective and within its limits. */
async function keeping(
  { subject, answer }: Reply,
  inquiry: Inquiry,
  { options: later }: Question,
): Promise<{ inquiry: Inquiry; number: number }[]> {
  const { goal, options } = inquiry.question;
  // Demand that goes unmet is a failure, and so is breaking a limit that the later stage has set itself.
  const { [LOSS_OF_SUPPLY]: unmet, ...others } = options.limits;
  const inherits = later.limits === options.limits;
  const firm = { ...(unmet === undefined ? {} : { [LOSS_OF_SUPPLY]: unmet }), ...(inherits ? {} : later.limits) };
  const points = answer.points.filter((point) => answer.requests.some((request) => request.point === point));
  return Promise.all(
    points.map(async (point) => {
      const { minimise, limits } = point.request;
      // The stage's own limits come first, and every case adds those itself. The rest get room for rounding.
      const own = limits
        .slice(Object.keys(options.limits).length)
        .map(({ on, max }) => ({ on, max: max + 1e-8 * Math.abs(max) }));
      const question = {
        goal: "objective" in goal ? goal : { objective: goal.front.objectives[0], point: { minimise, limits: own } },
        options: { ...later, limits: firm },
        chosenUnder: inherits ? others : undefined,
      };
      return {
        inquiry: { ...inquiry, question, kept: { design: await designFrom(subject, point), indices: subject.indices } },
        number: answer.points.indexOf(point) + 1,
      };
    }),
  );
}

export interface Repetition {
  readonly variant: string;
  readonly question: Question;
  /** Whether the sizes are kept from the unchanged case. */
  readonly keep: boolean;
}

/** An inquiry to repeat under changes. Each repeat starts from the unchanged reply, so none depends on the others. */
export interface Repeatable {
  readonly inquiry: Inquiry & { readonly similar: Reply };
  /** The point whose design it keeps. */
  readonly design?: number;
}

/** Answers the unchanged case, and says how many solves one repeat of all its inquiries should take. */
export async function repeatables(
  running: Running,
  { variant, question, keep }: Repetition,
): Promise<{ series: Repeatable[]; solves: number }> {
  const { days, question: before } = setupOf(running);
  // A design that is kept is the one that the stage before found, whatever this stage asks.
  const unchanged = { variant, days: days[variant], question: (keep && before) || question };
  let solves = 0;
  const expect = (count: number) => {
    solves += count;
    running.expect(count);
  };
  const base = await inquire({ ...running, expect }, unchanged);
  if (!keep) return { series: [{ inquiry: { ...unchanged, similar: base } }], solves };
  const kept = await keeping(base, unchanged, question);
  const series = await Promise.all(
    kept.map(async ({ inquiry, number }) => ({
      inquiry: { ...inquiry, similar: await inquire(running, inquiry) },
      design: number,
    })),
  );
  return { series, solves: series.length * (base.baseline ? 2 : 1) };
}

/** For solves that were announced beforehand. */
export const unannounced = (running: Running): Running => ({ ...running, expect: () => {} });

/** One repeat's findings, with the settings that tell it from the others. */
export interface Repeat {
  readonly finding: Finding;
  readonly settings: readonly Setting[];
}

export async function repeat(
  running: Running,
  { inquiry }: Repeatable,
  changes: readonly Change[],
  dispatch: boolean,
): Promise<Repeat> {
  const reply = changes.length > 0 ? await inquire(unannounced(running), { ...inquiry, changes }) : inquiry.similar;
  return {
    finding: await findingOf(inquiry.variant, reply, dispatch, false),
    settings: changes.map(({ path, amount }) => [path, amount] as const),
  };
}

/** Where several designs are kept, a setting says which one a repeat is of. */
export const withDesign = (
  { design }: Repeatable,
  all: readonly Repeatable[],
  { finding, settings }: Repeat,
): Repeat => ({
  finding,
  settings: all.length > 1 && design ? [["design", design], ...settings] : settings,
});
