import { availableParallelism } from "node:os";
import pMap from "p-map";
import { InputError, NoSolutionError } from "../config/errors.js";
import { type Design, ownerKey } from "../model/system.js";
import { faultAt } from "../scenario/scenario.js";
import type { Change } from "../scenario/vary.js";
import type { Case, Outcome } from "../study/case.js";
import type { Optimum } from "../study/optimiser.js";
import type { Question } from "../study/question.js";
import type { Varied } from "../study/variation.js";
import { type Finding, findingOf, joinFindings } from "./findings.js";
import type { OptimiseSettings } from "./settings/solving.js";
import { type Inquiry, inquire, type Reply, setupOf, solveOptions } from "./solving.js";
import type { Running, Step } from "./stage.js";

/** Enough cases under way to keep the solvers busy, and few enough to keep memory level. */
const CASES_AT_ONCE = Math.max(8, 2 * availableParallelism());

export function checkRepeatable(
  { settings, inputs, source, path }: Step<{ objective?: string }>,
  varied: readonly Pick<Varied, "path" | "origin">[],
): void {
  if (settings.objective !== undefined && inputs[0].do !== "build") {
    throw faultAt(
      source,
      [...path, "objective"],
      `is not needed: this stage repeats what "${inputs[0].name}" asks. Remove it, or take the input from a build stage.`,
    );
  }
  const frame = varied.find((each) => /^(time\.|finance\.years$|format$)/.test(each.path));
  if (frame)
    throw new InputError(
      frame.origin([]),
      `${frame.path} sets the time that is modelled, which a sweep keeps. Use variants for it.`,
    );
}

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

/** One inquiry for each design of a reply: how best to run it. A front's designs are run for its first objective. */
async function keeping(
  { subject, answer, baseline }: Reply,
  inquiry: Inquiry,
): Promise<{ inquiry: Inquiry; number: number }[]> {
  const { goal, options } = inquiry.question;
  const question = { goal: { objective: "objective" in goal ? goal.objective : goal.front.objectives[0] }, options };
  const reference = baseline?.solved.values && (await designFrom(baseline.subject, baseline.solved));
  const points = answer.points.filter((point) => answer.requests.some((request) => request.point === point));
  return Promise.all(
    points.map(async (point) => {
      const kept = { own: await designFrom(subject, point), baseline: reference };
      return { inquiry: { ...inquiry, question, kept }, number: answer.points.indexOf(point) + 1 };
    }),
  );
}

export interface Sweep {
  readonly variant: string;
  readonly question: Question;
  readonly cases: readonly (readonly Change[])[];
  readonly keep: boolean;
  readonly dispatch: boolean;
}

/** Asks a question of each changed case. Each starts from the unchanged case, so none depends on the others. */
export async function sweep(running: Running, { variant, question, cases, keep, dispatch }: Sweep): Promise<Finding> {
  const unchanged = { variant, days: setupOf(running).days[variant], question };
  let perCase = 0;
  const base = await inquire({ ...running, expect: (count) => (perCase += count) }, unchanged);
  const series = keep ? await keeping(base, unchanged) : [{ inquiry: unchanged, number: undefined }];
  running.expect(
    perCase + series.length * (keep ? (cases.length + 1) * (base.baseline ? 2 : 1) : cases.length * perCase),
  );
  const counted = { ...running, expect: () => {} };

  const parts = [];
  for (const { inquiry, number } of series) {
    const similar = keep ? await inquire(counted, inquiry) : base;
    const design = series.length > 1 && number ? [["design", number] as const] : [];
    const solveCase = async (changes: readonly Change[]) => ({
      finding: await findingOf(variant, await inquire(counted, { ...inquiry, changes, similar }), dispatch),
      settings: [...design, ...changes.map(({ path, amount }) => [path, amount] as const)],
    });
    parts.push(await pMap(cases, solveCase, { concurrency: CASES_AT_ONCE }));
  }
  return joinFindings(variant, parts.flat());
}
