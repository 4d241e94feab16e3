import { reportCsv } from "../../shared/export/csv.js";
import { chartSvg, readImageOptions } from "../../shared/export/svg.js";
import type { Fetch } from "../../shared/github/fetch.js";
import { parseRepoAddress } from "../../shared/github/repo-name.js";
import { loadSnapshot } from "../../shared/load/load-snapshot.js";
import { parseMilestoneSelector } from "../../shared/load/milestones.js";
import { buildReport } from "../../shared/report/report.js";
import { chooseFormat, type Invocation } from "./arguments.js";
import { IMAGE_FLAGS } from "./commands.js";
import { asUsage, UsageError } from "./errors.js";
import { warnOfNpmBanner } from "./npm.js";
import { withOneRepo } from "./one-repo.js";
import { summarize } from "./summary.js";
import { print, printToStderr, sanitize, sanitizeJson, withProgress } from "./terminal.js";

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

  const output = await withOneRepo(invocation, async ({ repo, view, config, fetch, now }) => {
    const snapshot = await withProgress(`Reading ${repo}`, (update) =>
      loadSnapshot({ repo, milestone, now, apiUrl: config.apiUrl, fetch: narrated(fetch, repo, update) }),
    );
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

function narrated(fetch: Fetch, repo: string, update: (status: string) => void): Fetch {
  let calls = 0;
  return (url, init) => {
    const part = url.includes("/events") ? "history" : url.includes("/issues") ? "issues" : "milestones";
    update(`Reading the ${part} of ${repo} (call ${++calls})`);
    return fetch(url, init);
  };
}
