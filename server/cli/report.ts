import { reportCsv } from "../../shared/export/csv.js";
import { chartSvg, readImageOptions } from "../../shared/export/svg.js";
import { issuesDisabled } from "../../shared/github/failure.js";
import type { Fetch } from "../../shared/github/fetch.js";
import { parseRepoAddress } from "../../shared/github/repo-name.js";
import { type MilestoneSelector, parseMilestoneSelector } from "../../shared/load/milestones.js";
import { createTracker } from "../../shared/load/sizes/tracker.js";
import { buildReport } from "../../shared/report/report.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import { sizeFieldFor } from "../config/config.js";
import { chooseFormat, type Invocation } from "./arguments.js";
import { readMaxCalls, withCallLimit } from "./call-limit.js";
import { IMAGE_FLAGS } from "./commands.js";
import { asUsage, refusal, UsageError } from "./errors.js";
import { warnOfNpmBanner } from "./npm.js";
import { type OneRepo, withOneRepo } from "./one-repo.js";
import { summarize } from "./summary.js";
import { print, printToStderr, sanitize, sanitizeJson, withProgress } from "./terminal.js";

const UNREAD_CODES = ["history_unread", "history_capped", "earlier_sprints_unread", "sizes_unread"];

export async function run(invocation: Invocation): Promise<number> {
  const { operands, flags } = invocation;
  const format = chooseFormat(flags.format, ["text", "json", "csv", "svg"]);
  const fromUrl = parseRepoAddress(operands[0] ?? "")?.milestone;
  const milestone =
    flags.milestone === undefined
      ? (fromUrl ?? "current")
      : asUsage(() => parseMilestoneSelector(flags.milestone?.trim() ?? ""), "--milestone ");
  const imageFlags = Object.keys(IMAGE_FLAGS).flatMap((name) => (flags[name] ? [[name, flags[name]]] : []));
  if (format !== "svg" && imageFlags[0]) throw new UsageError(`--${imageFlags[0][0]} needs --format svg.`);
  const image = asUsage(() => readImageOptions(new URLSearchParams(imageFlags)), "--");
  const maxCalls = readMaxCalls(flags.maxCalls);

  const output = await withOneRepo(invocation, async (target) => {
    const { repo, view, config, now } = target;
    const limited = { ...target, fetch: withCallLimit(target.fetch, maxCalls) };
    const snapshot = await withProgress(`Reading ${repo}`, (update) => readSnapshot(limited, milestone, update));
    if (snapshot.issuesOff && !view.pullRequests) throw issuesDisabled(repo);
    const gap = snapshot.history.gaps.find(({ code }) => UNREAD_CODES.includes(code));
    if (gap && flags.requireHistory === "true") throw refusal(gap.code, gap.message);
    const report = buildReport(snapshot, view, now());
    if (format === "text") return summarize(report, view);
    if (format === "json") return sanitizeJson(report);
    // These two formats have no place for what the figures leave out.
    for (const { message } of report.warnings) printToStderr(`Note: ${sanitize(message)}`);
    return format === "csv" ? reportCsv(report) : chartSvg(report, { ...image, view, colors: config.theme.colors });
  });
  if (format !== "text") warnOfNpmBanner(process.env);
  await print(output.endsWith("\n") ? output : `${output}\n`);
  return 0;
}

async function readSnapshot(
  { repo, config, fetch, graphql, now, firstPoll }: OneRepo,
  selector: MilestoneSelector,
  update: (status: string) => void,
): Promise<SnapshotData> {
  let calls = 0;
  let status = (): string => `Reading the milestones of ${repo}`;
  const narrated: Fetch = (url, init) => {
    update(`${status()} (call ${++calls})`);
    return fetch(url, init);
  };
  const sizeField = sizeFieldFor(config, repo);
  const tracker = createTracker({ repo, apiUrl: config.apiUrl, fetch: narrated, graphql, sizeField, now });
  await firstPoll(tracker);
  status = () => `Reading the issues of ${repo}`;
  const number = await tracker.readChosen(selector);
  status = () => `Reading the history of ${repo}: ${Math.round(tracker.progress(number) * 100)}%`;
  await tracker.readHistory(number);
  return tracker.snapshot(number);
}
