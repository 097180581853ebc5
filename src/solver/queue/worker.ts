import { randomUUID } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import { recent } from "../../config/memo.js";
import type { Executor } from "../job.js";
import {
  BEAT_MILLISECONDS,
  KEYS,
  queueName,
  type Reply,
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

/** Takes jobs from the queue and does them on `threads`, until the function that it gives is called. */
export async function serve(
  address: string,
  threads: Executor,
  concurrency: number,
  log: (line: string) => void,
): Promise<() => Promise<void>> {
  const server = serverAt(address);
  const redis = await server.connect();
  const models = new Map<string, Promise<object>>();
  const fetchModel = async (hash: string) => {
    const bytes = await redis.getBuffer(KEYS.model(hash));
    if (bytes) return deserialize(bytes) as object;
    models.delete(hash);
    throw new Error("Redis has lost a model. Give it more memory, with maxmemory-policy noeviction, and run again.");
  };
  const answer = ({ run }: Ticket, reply: Reply) =>
    redis.multi().rpush(KEYS.replies(run), serialize(reply)).expire(KEYS.replies(run), REPLY_SECONDS).exec();

  const doJob = async ({ data: ticket }: { data: Ticket }) => {
    const { run, number, model, rest } = ticket;
    // A run that was interrupted leaves its jobs behind.
    if (!(await redis.exists(KEYS.alive(run))))
      throw new Error("The run had been silent for a minute, so its job was dropped. Run it again.");
    log(`Started job ${number} of run ${run.slice(0, 8)}`);
    const job = {
      ...deserialize(Buffer.from(rest, "base64")),
      [model.field]: await recent(models, model.hash, MOST_MODELS, () => fetchModel(model.hash)),
    };
    await answer(ticket, { number, result: await threads.run(job) });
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
