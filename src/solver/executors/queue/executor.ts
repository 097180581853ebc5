import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import type { Redis } from "ioredis";
import { showDuration } from "../../../basics/duration.js";
import { CogentError } from "../../../basics/errors.js";
import { groupBy, remember } from "../../../basics/memo.js";
import type { Executor } from "../../job.js";
import { problemHash } from "../cached.js";
import {
  BEAT_MILLISECONDS,
  type JobReply,
  KEYS,
  queueName,
  type Server,
  SILENCE_MILLISECONDS,
  serverAt,
  serverTime,
  type Ticket,
  versionName,
} from "./redis.js";

/** How long Redis keeps a model that no job needs. */
const LINGER_SECONDS = 600;
const LISTEN_SECONDS = 2;
const MOST_SENDINGS = 10;

/** A job whose reply has not come yet. */
interface Pending {
  readonly ticket: Ticket;
  readonly model: object;
  readonly settle: (reply: JobReply) => void;
  sendings: number;
  /** For how many beats in a row Redis has not had it. */
  missed: number;
  sending?: Promise<void>;
}

/** Fixed, so that a job which is sent again while Redis still has it is not done twice. */
const jobId = ({ run, number }: Ticket) => `${run}_${number}`;

/** Sends jobs to workers on any machine. `patience` is how many milliseconds may pass without Redis or a worker. */
export function queueExecutor(address: string, patience: number): Executor {
  const server = serverAt(address);
  let opening: Promise<Dispatcher> | undefined;
  return {
    prepare() {},
    async run(job) {
      opening ??= Promise.all([server.connect(), server.connect(3000 * LISTEN_SECONDS)]).then(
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
  private readonly waiting = new Map<number, Pending>();
  /** The models that are on their way to Redis. */
  private readonly storing = new Map<string, Promise<void>>();
  private checking = false;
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
    this.removeAbandoned().catch(() => {});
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
    const reply = await new Promise<JobReply>((settle) => {
      const pending = { ticket, model, settle, sendings: 0, missed: 0 };
      this.waiting.set(ticket.number, pending);
      this.submit(pending);
    });
    this.waiting.delete(ticket.number);
    if ("error" in reply) throw new CogentError(reply.error);
    return reply.result;
  }

  async close(): Promise<void> {
    clearInterval(this.beat);
    const tidied = this.redis
      .del(KEYS.alive(this.run), KEYS.replies(this.run))
      .then(() => this.removeAbandoned())
      .catch(() => {});
    await Promise.race([tidied, sleep(BEAT_MILLISECONDS, undefined, { ref: false })]);
    this.redis.disconnect();
    this.listener.disconnect();
  }

  private submit(pending: Pending): void {
    const { ticket, model } = pending;
    const { hash } = ticket.model;
    [pending.sendings, pending.missed] = [pending.sendings + 1, 0];
    pending.sending = remember(this.storing, hash, () =>
      this.store(hash, model).finally(() => this.storing.delete(hash)),
    )
      .then(() => this.queue.add("solve", ticket, { jobId: jobId(ticket), removeOnComplete: true, removeOnFail: true }))
      .then(() => {
        pending.sending = undefined;
      })
      .catch((error) => this.abandon(`Redis at ${this.server.name} refused a job: ${this.server.censor(error)}`));
  }

  /** Sends again each job that Redis no longer has, and whose reply has not come: it, or the reply, was lost. */
  private async sendLost(): Promise<void> {
    const sent = [...this.waiting.values()].filter(({ sending }) => !sending);
    const asked = this.redis.pipeline(sent.map(({ ticket }) => ["exists", this.queue.toKey(jobId(ticket))]));
    const answers = (await asked.exec()) ?? [];
    for (const [index, pending] of sent.entries()) {
      pending.missed = answers[index]?.[1] === 0 ? pending.missed + 1 : 0;
      // A reply may be on its way.
      if (pending.missed < 2 || !this.waiting.has(pending.ticket.number)) continue;
      if (pending.sendings < MOST_SENDINGS) this.submit(pending);
      else
        this.abandon(
          `Redis at ${this.server.name} lost a job ${MOST_SENDINGS} times. Give it more memory, with maxmemory-policy noeviction, and run again.`,
        );
    }
  }

  /** Takes the jobs of runs that have ended, this one among them, off the queue. */
  private async removeAbandoned(): Promise<void> {
    const ids = await this.queue.getRanges(["waiting"]);
    for (const [run, own] of groupBy(ids, (id) => id.split("_")[0]))
      if (!(await this.redis.exists(KEYS.alive(run)))) await Promise.all(own.map((id) => this.queue.remove(id)));
  }

  /** A model travels only if Redis does not hold it yet. */
  private async store(hash: string, model: object): Promise<void> {
    if (!(await this.redis.expire(KEYS.model(hash), LINGER_SECONDS)))
      await this.redis.set(KEYS.model(hash), serialize(model), "EX", LINGER_SECONDS);
  }

  private async listen(): Promise<never> {
    for (;;) {
      const popped = await this.listener.blpopBuffer(KEYS.replies(this.run), LISTEN_SECONDS);
      const reply = popped && (deserialize(popped[1]) as JobReply);
      if (reply) this.waiting.get(reply.number)?.settle(reply);
    }
  }

  private renew(): void {
    const renewal = this.redis.pipeline().set(KEYS.alive(this.run), "", "EX", 60);
    for (const hash of new Set([...this.waiting.values()].map(({ ticket }) => ticket.model.hash)))
      renewal.expire(KEYS.model(hash), LINGER_SECONDS);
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
    if (this.checking || this.abandoned) return;
    this.checking = true;
    this.sendLost()
      .catch(() => {})
      .finally(() => {
        this.checking = false;
      });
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
    for (const [number, { settle }] of this.waiting) settle({ number, error });
  }
}
