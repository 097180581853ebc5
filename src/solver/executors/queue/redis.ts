import { createRequire } from "node:module";
import { isIP } from "node:net";
import { unescape as unescapeQuery } from "node:querystring";
import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { CogentError, InputError } from "../../../basics/errors.js";
import { hashOf } from "../../../basics/hash.js";
import { versions } from "../../../basics/installation.js";

/** What a queued job holds. Its large, shared part is stored once, under its hash. */
export interface Ticket {
  readonly run: string;
  readonly number: number;
  readonly model: { readonly field: "problem" | "priced"; readonly hash: string };
  /** The rest of the job, serialised, in base64. */
  readonly rest: string;
}

export type JobReply = { readonly number: number } & ({ readonly result: object } | { readonly error: string });

/** Each version has a queue of its own, so a worker never sees a job that it might solve differently. */
export const queueName = (): string => `cogent-${hashOf(versions()).slice(0, 16)}`;
export const versionName = (): string => `${versions().cogent} (build ${versions().code}, highs ${versions().highs})`;

export const KEYS = {
  /** A sorted set of "id version", scored by the server's time of each worker's last sign of life. */
  workers: "cogent:workers",
  model: (hash: string) => `cogent:model:${hash}`,
  alive: (run: string) => `cogent:run:${run}`,
  replies: (run: string) => `cogent:replies:${run}`,
};

export const BEAT_MILLISECONDS = 1000;
/** A worker that has been silent for this long is taken to be dead. */
export const SILENCE_MILLISECONDS = 10_000;

export const serverTime = async (redis: Redis): Promise<number> => 1000 * Number((await redis.time())[0]);

export interface Server {
  readonly bullmq: typeof import("bullmq");
  /** Host and port, without credentials. */
  readonly name: string;
  /** With a `silence`, a connection on which an answer takes longer than that is taken to be dead, and is made anew. */
  connect(silence?: number): Promise<Redis>;
  /** A message from Redis or its client, with any password taken out. */
  censor(error: unknown): string;
}

export function serverAt(address: string): Server {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || !/^(\/\d*)?$/.test(url.pathname) || url.search || url.hash)
    throw new InputError(
      { file: "--queue" },
      "Write it as redis://host:6379, or redis://user:password@host:6379 with the password percent-encoded.",
    );
  if (!url.password && process.env.COGENT_QUEUE_PASSWORD)
    url.password = encodeURIComponent(process.env.COGENT_QUEUE_PASSWORD);
  const { bullmq, Client } = optionalPeer();
  const censor = (error: unknown) => {
    const secrets = [url.password, unescapeQuery(url.password)].filter(Boolean);
    return secrets.reduce(
      (text, secret) => text.replaceAll(secret, "***"),
      (error as Error).message || String((error as NodeJS.ErrnoException).code),
    );
  };

  const host = url.hostname.replace(/^\[|\]$/g, "");
  const database = Number(url.pathname.slice(1));
  const connect = async (silence?: number) => {
    let [opened, trouble]: [boolean, unknown] = [false, undefined];
    const redis = new Client(url.href, {
      lazyConnect: true,
      socketTimeout: silence,
      // Hosted servers share an address, and tell their customers apart by this name.
      ...(url.protocol === "rediss:" && !isIP(host) ? { tls: { servername: host } } : {}),
      connectTimeout: 5000,
      maxRetriesPerRequest: null,
      retryStrategy: () => (opened ? 500 : null),
    });
    redis.on("error", (error) => {
      trouble ??= error;
    });
    try {
      // The client would go on in database 0 if it could not select the one named.
      await Promise.race([
        redis.connect().then(() => (database > 0 ? redis.select(database) : redis.ping())),
        sleep(6000, undefined, { ref: false }).then(() => Promise.reject(new Error("no answer"))),
      ]);
    } catch (error) {
      redis.disconnect();
      if (/DB index|out of range/i.test(String(error)))
        throw new InputError(
          { file: "--queue" },
          `Redis at ${url.host} has no database ${database}. Leave the number out, or give a lower one.`,
        );
      throw new CogentError(
        `Cannot reach Redis at ${url.host}: ${censor(trouble ?? error).replace(/\.$/, "")}. Check that it runs there, and the password.`,
      );
    }
    opened = true;
    return redis;
  };
  return { bullmq, name: url.host, connect, censor };
}

function optionalPeer() {
  try {
    const require = createRequire(import.meta.url);
    const Client: typeof Redis = createRequire(require.resolve("bullmq"))("ioredis");
    return { bullmq: require("bullmq") as typeof import("bullmq"), Client };
  } catch {
    throw new InputError(
      { file: "--queue" },
      "This needs BullMQ. Install it beside Cogent with: npm install bullmq ioredis",
    );
  }
}
