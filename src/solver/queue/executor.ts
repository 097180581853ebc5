import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import type { Redis } from "ioredis";
import { showDuration } from "../../config/duration.js";
import { CogentError } from "../../config/errors.js";
import { remember } from "../../config/memo.js";
import type { Executor } from "../job.js";
import { problemHash } from "../solver.js";
import {
  BEAT_MILLISECONDS,
  KEYS,
  queueName,
  type Reply,
  type Server,
  SILENCE_MILLISECONDS,
  serverAt,
  serverTime,
  type Ticket,
  versionName,
} from "./redis.js";

/** How long Redis keeps a model that no job needs. */
const LINGER_SECONDS = 600;

/** Sends jobs to workers on any machine. `patience` is how many milliseconds may pass without Redis or a worker. */
export function queueExecutor(address: string, patience: number): Executor {
  const server = serverAt(address);
  let opening: Promise<Dispatcher> | undefined;
  return {
    prepare() {},
    async run(job) {
      opening ??= Promise.all([server.connect(), server.connect()]).then(
        ([redis, listener]) => new Dispatcher(server, redis, listener, patience),
      );
      return (await opening).send(job);
    },
    async close() {
      await (await opening?.catch(() => undefined))?.close();
    },
  };
}

class Dispatcher {
  private readonly run = randomUUID();
  private readonly queue;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  /** The models that jobs under way still need. */
  private readonly models = new Map<string, { stored: Promise<unknown>; users: number }>();
  private readonly beat = setInterval(() => this.watch(), BEAT_MILLISECONDS);
  private sent = 0;
  private beatsUnserved = 0;
  /** What to say if patience runs out; nothing while Redis has yet to answer. */
  private trouble: string | undefined;
  private abandoned: string | undefined;

  constructor(
    private readonly server: Server,
    private readonly redis: Redis,
    private readonly listener: Redis,
    private readonly patience: number,
  ) {
    this.queue = new server.bullmq.Queue<Ticket>(queueName(), { connection: redis }).on("error", () => {});

    this.watch();
    this.listen().catch((error) => this.abandon(`Redis at ${server.name} failed: ${server.censor(error)}`));
  }

  async send(job: object): Promise<object> {
    if (this.abandoned) throw new CogentError(this.abandoned);
    const field = "problem" in job ? "problem" : "priced";
    const { [field]: model, ...rest } = job as Record<string, object>;
    const ticket: Ticket = {
      run: this.run,
      number: this.sent++,
      model: { field, hash: problemHash(model) },
      rest: serialize(rest).toString("base64"),
    };
    const kept = remember(this.models, ticket.model.hash, () => ({
      stored: this.store(ticket.model.hash, model),
      users: 0,
    }));
    kept.users += 1;
    const replied = new Promise<Reply>((resolve) => this.waiting.set(ticket.number, resolve));
    kept.stored
      .then(() => this.queue.add("solve", ticket, { removeOnComplete: true, removeOnFail: true }))
      .catch((error) => this.abandon(`Redis at ${this.server.name} refused a job: ${this.server.censor(error)}`));
    const reply = await replied;
    this.waiting.delete(ticket.number);
    kept.users -= 1;
    if (kept.users === 0) this.models.delete(ticket.model.hash);
    if ("error" in reply) throw new CogentError(reply.error);
    return reply.result;
  }

  async close(): Promise<void> {
    clearInterval(this.beat);
    const tidied = this.redis.del(KEYS.alive(this.run), KEYS.replies(this.run)).catch(() => {});
    await Promise.race([tidied, sleep(BEAT_MILLISECONDS, undefined, { ref: false })]);
    this.redis.disconnect();
    this.listener.disconnect();
  }

  /** A model travels only if Redis does not hold it yet. */
  private async store(hash: string, model: object): Promise<void> {
    if (!(await this.redis.expire(KEYS.model(hash), LINGER_SECONDS)))
      await this.redis.set(KEYS.model(hash), serialize(model), "EX", LINGER_SECONDS);
  }

  private async listen(): Promise<never> {
    for (;;) {
      const popped = await this.listener.blpopBuffer(KEYS.replies(this.run), 5);
      const reply = popped && (deserialize(popped[1]) as Reply);
      if (reply) this.waiting.get(reply.number)?.(reply);
    }
  }

  private renew(): void {
    const renewal = this.redis.pipeline().set(KEYS.alive(this.run), "", "EX", 60);
    for (const hash of this.models.keys()) renewal.expire(KEYS.model(hash), LINGER_SECONDS);
    renewal.exec().catch(() => {});
  }

  /** Patience is counted in beats, so that time in which this process was too busy to ask does not count. */
  private watch(): void {
    this.renew();
    this.beatsUnserved += 1;
    if ((this.beatsUnserved - 1) * BEAT_MILLISECONDS > this.patience)
      this.abandon(
        this.trouble ?? `Redis at ${this.server.name} stopped answering. Finished solves are kept for the next run.`,
      );
    this.trouble = undefined;
    this.lookForWorkers().catch(() => {});
  }

  private async lookForWorkers(): Promise<void> {
    const members = await this.redis.zrangebyscore(
      KEYS.workers,
      (await serverTime(this.redis)) - SILENCE_MILLISECONDS,
      "+inf",
    );
    const found = [...new Set(members.map((member) => member.replace(/^\S+ /, "")))];
    if (found.includes(versionName())) this.beatsUnserved = 0;
    const remedy =
      found.length > 0
        ? `Its workers were refused: they run ${found.join(" and ")}, and this is ${versionName()}. Install the same version everywhere.`
        : "Start one with `cogent worker --queue …`, or allow more time with --queue-wait.";
    this.trouble = `No worker served the queue at ${this.server.name} for ${showDuration(this.patience)}. ${remedy}`;
  }

  private abandon(error: string): void {
    this.abandoned ??= error;
    for (const [number, resolve] of this.waiting) resolve({ number, error });
  }
}
