import { writeDigest } from "../../shared/digest/digest.js";
import { gatherFacts } from "../../shared/digest/gather.js";
import { digestMarkdown } from "../../shared/digest/markdown.js";
import { reportCsv } from "../../shared/export/csv.js";
import { chartSvg, readImageOptions } from "../../shared/export/svg.js";
import { issuesDisabled } from "../../shared/github/failure.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import { parseRepoAddress } from "../../shared/github/repo-address.js";
import { parseMilestoneSelector } from "../../shared/load/milestones.js";
import { buildReport } from "../../shared/report/report.js";
import { renderPng } from "../images/png.js";
import { chooseFormat, type Invocation } from "./arguments.js";
import { readMaxCalls, withCallLimit } from "./call-limit.js";
import { IMAGE_FLAGS } from "./commands.js";
import { asUsage, refusal, UsageError } from "./errors.js";
import { warnOfNpmBanner } from "./npm.js";
import { withOneRepo } from "./one-repo.js";
import { planReader } from "./read-plan.js";
import { summarize } from "./summary.js";
import { print, printToStderr, sanitize, sanitizeJson } from "./terminal.js";

const UNREAD_CODES = ["history_unread", "history_capped", "earlier_sprints_unread", "sizes_unread"];

export async function run(invocation: Invocation): Promise<number> {
  const { operands, flags } = invocation;
  const format = chooseFormat(flags.format, ["text", "markdown", "json", "csv", "svg", "png"]);
  const fromUrl = parseRepoAddress(operands[0] ?? "")?.milestone;
  const milestone =
    flags.milestone === undefined
      ? (fromUrl ?? "current")
      : asUsage(() => parseMilestoneSelector(flags.milestone?.trim() ?? ""), "--milestone ");
  const iteration = flags.iteration?.trim() ?? "current";
  const imageFlags = Object.keys(IMAGE_FLAGS).flatMap((name) => (flags[name] ? [[name, flags[name]]] : []));
  if (format !== "svg" && format !== "png" && imageFlags[0]) {
    throw new UsageError(`--${imageFlags[0][0]} needs --format svg or png.`);
  }
  if (format === "png" && process.stdout.isTTY) {
    throw new UsageError("A terminal cannot show a PNG. Send it to a file, by adding > chart.png.");
  }
  const image = asUsage(() => readImageOptions(new URLSearchParams(imageFlags)), "--");
  const maxCalls = readMaxCalls(flags.maxCalls);

  const output = await withOneRepo(invocation, async (target) => {
    const { repo, view, config, now } = target;
    const isProject = parseProjectName(repo) !== null;
    if (flags[isProject ? "milestone" : "iteration"] !== undefined) {
      const [kind, wrong, right] = isProject
        ? ["project", "milestone", "iteration"]
        : ["repository", "iteration", "milestone"];
      throw new UsageError(
        `${repo} is a ${kind}, so it takes --${right}, not --${wrong}.${isProject ? "" : " Write a project as projects/owner/5."}`,
      );
    }
    const read = planReader({ ...target, fetch: withCallLimit(target.fetch, maxCalls) });
    const selector = isProject ? iteration : String(milestone);
    const snapshot = await read(selector);
    if (snapshot.issuesOff && !view.pullRequests) throw issuesDisabled(repo);
    const gap = snapshot.history.gaps.find(({ code }) => UNREAD_CODES.includes(code));
    if (gap && flags.requireHistory === "true") throw refusal(gap.code, gap.message);
    if (format === "markdown") {
      return digestMarkdown(writeDigest(await gatherFacts({ read, view, now, selector }), config.publicUrl));
    }
    const report = buildReport(snapshot, view, now());
    if (format === "text") return summarize(report, view);
    if (format === "json") return sanitizeJson(report);
    // These formats have no place for what the figures leave out.
    for (const { message } of report.warnings) printToStderr(`Note: ${sanitize(message)}`);
    return format === "csv" ? reportCsv(report) : chartSvg(report, { ...image, view, colors: config.theme.colors });
  });
  if (format !== "text") warnOfNpmBanner(process.env);
  if (format === "png") await print(await renderPng(output));
  else await print(output.endsWith("\n") ? output : `${output}\n`);
  return 0;
}
