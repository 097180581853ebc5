import { randomUUID } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import type { Redis } from "ioredis";
import { recent } from "../../../basics/memo.js";
import type { Executor } from "../../job.js";
import {
  BEAT_MILLISECONDS,
  type JobReply,
  KEYS,
  queueName,
  SILENCE_MILLISECONDS,
  serverAt,
  serverTime,
  type Ticket,
  versionName,
} from "./redis.js";

const MOST_MODELS = 16;
/** A job that has killed this many workers is given up. */
const MOST_TAKEOVERS = 4;
const REPLY_SECONDS = 600;

/** After a restart of Redis, a run needs a moment to show that it is still there. */
const BEATS_UNTIL_GONE = 4;

/** A signal that aborts once a run has gone. */
function watchRun(redis: Redis, run: string): { signal: AbortSignal; stop(): void } {
  const gone = new AbortController();
  let [missed, asking] = [0, false];
  const beat = setInterval(async () => {
    if (asking) return;
    asking = true;
    missed = (await redis.exists(KEYS.alive(run)).catch(() => 1)) ? 0 : missed + 1;
    asking = false;
    if (missed >= BEATS_UNTIL_GONE) gone.abort();
  }, BEAT_MILLISECONDS);
  return { signal: gone.signal, stop: () => clearInterval(beat) };
}

/** Takes jobs from the queue and does them on `threads`, until the function that it gives is called. */
export async function serve(
  address: string,
  threads: Executor,
  concurrency: number,
  log: (line: string) => void,
): Promise<() => Promise<void>> {
  const server = serverAt(address);
  const redis = await server.connect();
  const models = new Map<string, Promise<object | undefined>>();
  const fetchModel = async (hash: string) => {
    const bytes = await redis.getBuffer(KEYS.model(hash)).catch(() => null);
    if (!bytes) models.delete(hash);
    return bytes ? (deserialize(bytes) as object) : undefined;
  };
  const answer = ({ run }: Ticket, reply: JobReply) =>
    redis.multi().rpush(KEYS.replies(run), serialize(reply)).expire(KEYS.replies(run), REPLY_SECONDS).exec();

  const doJob = async ({ data: ticket }: { data: Ticket }) => {
    const { run, number, model, rest } = ticket;
    // A job is dropped if its run has gone, or Redis has lost its model. A run that is still there sends it again.
    if (!(await redis.exists(KEYS.alive(run)))) return;
    log(`Started job ${number} of run ${run.slice(0, 8)}`);
    const fetched = await recent(models, model.hash, MOST_MODELS, () => fetchModel(model.hash));
    if (!fetched) return;
    const job = { ...deserialize(Buffer.from(rest, "base64")), [model.field]: fetched };
    const { signal, stop } = watchRun(redis, run);
    try {
      await answer(ticket, { number, result: await threads.run(job, signal) });
    } catch (error) {
      if (!signal.aborted) throw error;
      log(`Dropped job ${number} of run ${run.slice(0, 8)}, which has ended`);
    } finally {
      stop();
    }
  };
  const locks = {
    lockDuration: SILENCE_MILLISECONDS,
    stalledInterval: SILENCE_MILLISECONDS / 4,
    maxStalledCount: MOST_TAKEOVERS,
  };
  const worker = new server.bullmq.Worker<Ticket>(queueName(), doJob, { connection: redis, concurrency, ...locks });
  worker.on(
    "failed",
    (job, error) => job && answer(job.data, { number: job.data.number, error: server.censor(error) }).catch(() => {}),
  );
  let lastTrouble = "";
  worker.on("error", (error) => {
    if (server.censor(error) !== lastTrouble) log(`Redis at ${server.name}: ${server.censor(error)}`);
    lastTrouble = server.censor(error);
  });

  const member = `${randomUUID()} ${versionName()}`;
  const signOfLife = async () => {
    const now = await serverTime(redis);
    await redis
      .pipeline()
      .zadd(KEYS.workers, now, member)
      .zremrangebyscore(KEYS.workers, 0, now - SILENCE_MILLISECONDS)
      .exec();
  };
  const beat = setInterval(() => redis.status === "ready" && signOfLife().catch(() => {}), BEAT_MILLISECONDS);
  threads.prepare();
  await signOfLife();
  log(`Cogent ${versionName()} is waiting for jobs from ${server.name}, ${concurrency} at a time.`);

  return async () => {
    clearInterval(beat);
    if (redis.status === "ready") await redis.zrem(KEYS.workers, member);
  };
}
