import { writeDigest } from "../../shared/digest/digest.js";
import { gatherFacts } from "../../shared/digest/gather.js";
import { BurnlineError } from "../../shared/errors.js";
import { chartSvg } from "../../shared/export/svg.js";
import { planId } from "../../shared/snapshot/plan-id.js";
import { Clock } from "../base/clock.js";
import { type DigestTarget, digestTargets } from "../config/digests.js";
import { checkOutbound } from "../config/outbound.js";
import type { Database } from "../database/database.js";
import { chartUrl } from "../digests/chart-link.js";
import { type Chart, formatMessage, SERVICES } from "../digests/message.js";
import { DigestRecords } from "../digests/records.js";
import { WebhookClient } from "../digests/webhook-client.js";
import { renderPng } from "../images/png.js";
import { LinkStore } from "../links/store.js";
import type { Invocation } from "./arguments.js";
import { withCallLimit } from "./call-limit.js";
import { type CommandContext, openContext, readConfig } from "./context.js";
import { openCommandDatabase } from "./database.js";
import { refusal, UsageError } from "./errors.js";
import { withRepo } from "./one-repo.js";
import { planReader } from "./read-plan.js";
import { print, printToStderr } from "./terminal.js";

interface Sender {
  readonly source: CommandContext;
  readonly database: Database | null;
  readonly clock: Clock;
  /** Null in a dry run. */
  readonly webhooks: WebhookClient | null;
}

const NO_DIGESTS =
  'There are no digests to send. Add them to the config: "digests": [{ "plan": "owner/repo", "schedule": "0 9 * * 1-5" }].';
const NO_PUBLIC_URL = "It has no chart, as the chat must fetch that from the server. Set publicUrl.";
const NO_DATABASE =
  "It has no chart, as a share link needs the server's database. Start the server here first, or set database.";

/** One digest's failure stops no other. */
export async function run({ operands, flags }: Invocation): Promise<number> {
  if (operands[0]) throw new UsageError('burnline digest takes no repository. It sends the "digests" of the config.');
  const source = await openContext(readConfig(flags, []).config, flags, []);
  const clock = new Clock();
  const webhooks = flags.dryRun === "true" ? null : new WebhookClient(clock, source.proxy);
  let database: Database | null = null;
  try {
    checkOutbound({ ...source.config, shareLinks: false });
    const targets = digestTargets(source.config);
    if (targets.length === 0) throw refusal("no_digests", NO_DIGESTS);
    database = await openCommandDatabase(source.config, clock);
    let status = 0;
    for (const target of targets) {
      await send(target, { source, database, clock, webhooks }).catch((error: unknown) => {
        if (!(error instanceof BurnlineError)) throw error;
        printToStderr(`burnline: ${target.label} failed. ${error.message}`);
        status = 1;
      });
    }
    return status;
  } finally {
    clock.close();
    await Promise.all([webhooks?.close(), database?.close(), source.close()]);
  }
}

async function send(target: DigestTarget, { source, database, clock, webhooks }: Sender): Promise<void> {
  const { config, now } = source;
  const service = SERVICES[target.kind];
  const records = new DigestRecords(database, null);
  const { coverage: last } = await records.read(target);
  const facts = await withRepo(source, target.plan, {}, (repo) => {
    const read = planReader({ ...repo, fetch: withCallLimit(repo.fetch, undefined) });
    return gatherFacts({ read, view: repo.view, now, last });
  });
  const digest = writeDigest(facts, config.publicUrl);
  // A dry run makes no link, and prints none, as a link is a secret too.
  if (!webhooks) {
    return print(`${JSON.stringify(formatMessage(service, digest, service.takesUpload && Buffer.alloc(0)))}\n`);
  }

  const links = config.shareLinks && database ? new LinkStore(database, config.apiUrl, clock) : null;
  const charted = facts.reviews.find(({ milestone }) => planId(milestone) === digest.chart.plan) ?? facts.report;
  const getChart = async (): Promise<Chart | undefined> =>
    service.takesUpload
      ? renderPng(chartSvg(charted, { colors: config.theme.colors }))
      : chartUrl(links, config.publicUrl, target.plan, digest.chart.plan, clock.now());
  const { lacksChart } = await webhooks.send(target, digest, getChart);
  printToStderr(`${target.label} was sent${lacksChart ? " without its chart" : ""}.`);
  if (config.shareLinks && !service.takesUpload && !(links && config.publicUrl)) {
    printToStderr(config.publicUrl ? NO_DATABASE : NO_PUBLIC_URL);
  }
  await records.setCoverage(target, facts.coverage);
}
