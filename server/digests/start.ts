import type { AllowedRepo } from "../access/allowlist.js";
import type { Logger } from "../base/log.js";
import type { Metrics } from "../base/metrics.js";
import type { Cluster } from "../cluster/cluster.js";
import { viewFor } from "../config/config.js";
import { digestTargets } from "../config/digests.js";
import type { Database } from "../database/database.js";
import type { ProxyOptions } from "../github/transport.js";
import { DigestJob, OUTCOMES } from "./job.js";
import { type PrepareDependencies, prepareDigest } from "./prepare.js";
import { DigestRecords } from "./records.js";
import { Schedule } from "./schedule.js";
import { WebhookClient } from "./webhook-client.js";

interface Dependencies extends PrepareDependencies {
  readonly database: Database | null;
  readonly cluster: Cluster | null;
  readonly httpProxy: ProxyOptions | undefined;
  readonly metrics: Metrics;
  readonly logger: Logger;
}

/** The clock is read this often, as one long timer would miss a change of the time, or a machine's sleep. */
const TICK_MS = 250;
const LAST_POST_MS = 2000;

/** Sends the config's digests on their schedules. Call `stop` before the clock and the database are closed. */
export function startDigests(deps: Dependencies): { stop(): Promise<void> } {
  const { config, allowlist, clock, logger, metrics } = deps;
  if (config.digests.length === 0) return { stop: async () => {} };
  const webhooks = new WebhookClient(clock, deps.httpProxy);
  const records = new DigestRecords(deps.database, deps.cluster);
  const count = metrics.counter("digests_total", "Tries to send a digest, by outcome.", "outcome", OUTCOMES);

  let jobs = digestTargets(config).flatMap((target) => {
    const repo = allowlist.find(target.plan) as AllowedRepo;
    const view = viewFor(config, target.plan);
    const schedule = new Schedule(target.schedule, target.timeZone ?? view.timeZone, view);
    if (!Number.isFinite(schedule.next(clock.now()))) {
      const message = `${target.label} will never be sent, as its schedule falls only on days off. Change it, or offDays.`;
      logger.warn({ code: "digest_never_due", subject: target.plan }, message);
      return [];
    }
    return new DigestJob(target, schedule, {
      prepare: (last) => prepareDigest(deps, repo, target, last),
      records,
      webhooks,
      count,
      logger,
      clock,
    });
  });
  const tick = (): void => {
    for (const job of jobs) job.tick();
  };
  tick();
  clock.every(TICK_MS, tick);

  return {
    async stop() {
      const stopped = Promise.all(jobs.map((job) => job.stop()));
      jobs = [];
      await clock.within(LAST_POST_MS, stopped);
      await webhooks.close();
    },
  };
}
