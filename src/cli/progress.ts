import { counted } from "../basics/numbers.js";
import type { RunEvent, StageReport } from "../pipeline/runner.js";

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

const SECONDS_BETWEEN_LINES = 10;

/** For logs and pipes: a line when a stage starts and ends, and now and then in between. */
export function plainLines(): Display {
  const lastLine = new Map<string, number>();
  const line = (stage: string, text: string) => {
    lastLine.set(stage, performance.now());
    console.error(`${stage}: ${text}`);
  };
  return {
    show(event) {
      if (event.type === "started") line(event.stage, `running (${event.reason})`);
      if (event.type === "finished") line(event.stage, outcomeOf(event.report));
      if (
        event.type === "progress" &&
        performance.now() - (lastLine.get(event.stage) ?? 0) > 1000 * SECONDS_BETWEEN_LINES
      ) {
        line(event.stage, `${event.done} of about ${event.expected} solves`);
      }
    },
    async close() {},
  };
}

/** For a terminal: one live line for each stage. */
export async function taskList(): Promise<Display> {
  const { Listr } = await import("listr2");
  const events = new EventTarget();
  const latest = new Map<string, RunEvent>();
  let running: Promise<unknown> | undefined;

  const follow = (stage: string, task: { title: string; skip(message: string): void }) =>
    new Promise<void>((resolve, reject) => {
      const update = () => {
        const event = latest.get(stage);
        if (event?.type === "started") task.title = `${stage}: ${event.reason}`;
        if (event?.type === "progress") task.title = `${stage}: ${event.done} of about ${event.expected} solves`;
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
      await running;
    },
  };
}
