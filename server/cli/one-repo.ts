import type { Fetch } from "../../shared/github/fetch.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import { SettingError } from "../../shared/view/readers.js";
import { readSetting, VIEW_KEYS } from "../../shared/view/resolve.js";
import type { View } from "../../shared/view/view.js";
import { type Config, viewFor } from "../config/config.js";
import { quote } from "../config/faults.js";
import { isSlowPattern, SLOW_PATTERN_FIX } from "../config/slow-pattern.js";
import { suggestValue } from "../config/suggestions.js";
import { createGitHub } from "../github/index.js";
import type { Invocation } from "./arguments.js";
import { spellFlag } from "./commands.js";
import { type CommandContext, openContext, readConfig } from "./context.js";
import { UsageError } from "./errors.js";
import { type FirstPoll, withKeptHistory } from "./kept-history.js";
import { printToStderr } from "./terminal.js";

/** All that is needed to read one repository or project and report on it. */
export interface OneRepo {
  readonly repo: string;
  readonly view: View;
  readonly config: Config;
  readonly fetch: Fetch;
  /** There is a credential, so GraphQL is worth a try. */
  readonly graphql: boolean;
  readonly now: () => number;
  readonly firstPoll: FirstPoll;
}

/** Runs `work` on the repository or project that the command line names, or else on the only one there is. */
export async function withOneRepo<Result>(
  { command, operands, flags }: Invocation,
  work: (target: OneRepo) => Promise<Result>,
): Promise<Result> {
  const viewFlags = readViewFlags(flags);
  const source = await openContext(readConfig(flags, operands).config, flags, operands);
  const { config, page } = source;
  try {
    const repo = chooseSubject(config, { command, operands, flags });
    if (flags.demo === "true" && page.notice) printToStderr(page.notice);
    return await withRepo(source, repo, viewFlags, work);
  } finally {
    await source.close();
  }
}

/** Where the command line names nothing, `--iteration` chooses the config's project over its repo. */
function chooseSubject({ repos, projects }: Config, { command, operands, flags }: Invocation): string {
  const wantsProject = repos.length === 0 || (flags.iteration !== undefined && projects.length > 0);
  const [first, second] = operands.length > 0 ? [...repos, ...projects] : wantsProject ? projects : repos;
  const isDemoDefault = flags.demo === "true" && operands.length === 0;
  const orProject = command === "report" ? `, or one project: burnline ${command} projects/owner/5` : "";
  if (first && !orProject && parseProjectName(first.name)) {
    throw new UsageError(
      `${command} cannot test a project, as GitHub keeps no history of iterations. Name a repository.`,
    );
  }
  if (!first || first.name.endsWith("/*") || (second && !isDemoDefault)) {
    throw new UsageError(`Name one repository: burnline ${command} owner/repo${orProject}.`);
  }
  return first.name;
}

/** Runs `work` on one repository or project, with `viewFlags` over its configured view. */
export async function withRepo<Result>(
  { config, now, proxy, earlierRecord }: CommandContext,
  repo: string,
  viewFlags: Partial<View>,
  work: (target: OneRepo) => Promise<Result>,
): Promise<Result> {
  const github = createGitHub(config, { proxy });
  try {
    const view = { ...viewFor(config, repo), ...viewFlags };
    const target = { repo, view, config, fetch: github.fetchFor(repo), graphql: github.hasCredential(repo), now };
    if (earlierRecord && parseProjectName(repo)) {
      const firstPoll: FirstPoll = async (tracker) => {
        tracker.adopt(await earlierRecord());
        await tracker.refresh();
      };
      return await work({ ...target, firstPoll });
    }
    return await withKeptHistory(config, github.scopeOf(repo), (firstPoll) => work({ ...target, firstPoll }));
  } finally {
    await github.close();
  }
}

function readViewFlags(flags: Invocation["flags"]): Partial<View> {
  const faults: string[] = [];
  const entries = VIEW_KEYS.filter((key) => flags[key] !== undefined).flatMap((key) => {
    try {
      const value = readSetting(key, flags[key]);
      if (key === "sizeLabel" && isSlowPattern(String(value))) throw new SettingError(key, value, SLOW_PATTERN_FIX);
      return [[key, value]];
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      faults.push(`${spellFlag(key)} cannot be ${quote(error.value)}. ${suggestValue(key, error.value)}${error.fix}`);
      return [];
    }
  });
  if (faults.length > 0) throw new UsageError(faults.join("\n"));
  return Object.fromEntries(entries);
}
