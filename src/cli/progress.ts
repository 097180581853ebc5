import { counted, showNumber } from "../basics/numbers.js";
import { listOf } from "../basics/tree.js";
import type { RunEvent, StageReport } from "../pipeline/runner.js";
import type { ObjectiveBounds } from "../solver/methods/proof.js";
import { gapOf } from "../solver/methods/proof.js";

export interface Display {
  show(event: RunEvent): void;
  /** Resolves once the display has let go of the terminal. */
  close(): Promise<void>;
}

function outcomeOf({ status, reason, solves, cachedSolves, seconds }: StageReport): string {
  if (status === "skipped") return `skipped, since ${reason}`;
  if (status !== "ran") return status;
  const counts = [
    ...(solves ? [counted(solves, "solve")] : []),
    ...(cachedSolves ? [`${cachedSolves} from the cache`] : []),
  ];
  return [`done in ${seconds.toFixed(1)} s`, ...counts].join(", ");
}

interface Running {
  readonly began: number;
  readonly reason: string;
  readonly standing?: ObjectiveBounds;
  readonly counts?: Extract<RunEvent, { type: "progress" }>;
}

function track(running: Map<string, Running>, event: RunEvent): void {
  if (event.type === "started") running.set(event.stage, { began: performance.now(), reason: event.reason });
  if (event.type === "finished") running.delete(event.stage);
  if (event.type !== "progress" && event.type !== "standing") return;
  const state = running.get(event.stage);
  if (state) running.set(event.stage, { ...state, [event.type === "progress" ? "counts" : "standing"]: event });
}

function showStanding(standing: ObjectiveBounds): string[] {
  const { objective, bound } = standing;
  return [
    ...(objective < Infinity ? [`best ${showNumber(objective)}`] : []),
    ...(Number.isFinite(bound) ? [`bound ${showNumber(bound)}`] : []),
    ...(gapOf(standing) < Infinity ? [`gap ${showNumber(100 * gapOf(standing))} %`] : []),
  ];
}

function showCounts({ done, expected, unit, doing }: NonNullable<Running["counts"]>): string[] {
  if (unit) return [`${done} of ${expected} ${unit}`, ...listOf(doing)];
  return [...listOf(doing), ...(done > 0 ? [`${counted(done, "solve")} done`] : [])];
}

function progressOf({ began, reason, counts, standing }: Running): string {
  const seconds = Math.floor((performance.now() - began) / 1000);
  const words = [...(counts ? showCounts(counts) : []), ...(standing ? showStanding(standing) : [])];
  return [...(words.length > 0 ? words : [reason]), ...(seconds > 1 ? [`${seconds} s so far`] : [])].join(", ");
}

const SECONDS_BETWEEN_LINES = 10;

/** For logs and pipes: a line when a stage starts and ends, and now and then in between. */
export function plainLines(): Display {
  const running = new Map<string, Running>();
  // One long solve sends no events, so the clock speaks for it.
  const timer = setInterval(() => {
    for (const [stage, state] of running) console.error(`${stage}: ${progressOf(state)}`);
  }, 1000 * SECONDS_BETWEEN_LINES).unref();
  return {
    show(event) {
      track(running, event);
      if (event.type === "started") console.error(`${event.stage}: running (${event.reason})`);
      if (event.type === "finished") console.error(`${event.stage}: ${outcomeOf(event.report)}`);
    },
    async close() {
      clearInterval(timer);
    },
  };
}

/** For a terminal: one live line for each stage. */
export async function taskList(): Promise<Display> {
  const { Listr } = await import("listr2");
  const events = new EventTarget();
  const latest = new Map<string, RunEvent>();
  const states = new Map<string, Running>();
  const timer = setInterval(() => {
    for (const stage of states.keys()) events.dispatchEvent(new Event(stage));
  }, 1000).unref();
  let running: Promise<unknown> | undefined;

  const follow = (stage: string, task: { title: string; skip(message: string): void }) =>
    new Promise<void>((resolve, reject) => {
      const update = () => {
        const event = latest.get(stage);
        const state = states.get(stage);
        if (state) task.title = `${stage}: ${progressOf(state)}`;
        if (event?.type !== "finished") return;
        task.title = `${stage}: ${outcomeOf(event.report)}`;
        if (event.report.status === "skipped") task.skip(task.title);
        if (event.report.status === "failed") reject(new Error(task.title));
        else resolve();
      };
      events.addEventListener(stage, update);
      update();
    });

  return {
    show(event) {
      if (event.type !== "planned") {
        track(states, event);
        latest.set(event.stage, event);
        events.dispatchEvent(new Event(event.stage));
        return;
      }
      const tasks = event.stages.map((stage) => ({
        title: stage,
        task: (_: unknown, task: Parameters<typeof follow>[1]) => follow(stage, task),
      }));
      running = new Listr(tasks, { concurrent: true, exitOnError: false, registerSignalListeners: false }).run();
    },
    async close() {
      clearInterval(timer);
      await running;
    },
  };
}
