import { spellProjectName } from "../../shared/github/project-name.js";
import type { PublicConfig } from "../../shared/view/public-config.js";
import { repoView } from "../../shared/view/public-config.js";
import { systemTime } from "../base/clock.js";
import { withoutSignIn } from "../config/access.js";
import { type Config, findProject, sizeFieldFor } from "../config/config.js";
import { type ProxySettings, proxySettings } from "../config/environment.js";
import { type LoadedConfig, loadConfig } from "../config/load.js";
import type { Recording } from "../fake/recording.js";
import type { Runtime } from "../runtime.js";
import type { Invocation } from "./arguments.js";
import { refusal, UsageError } from "./errors.js";
import { printToStderr } from "./terminal.js";

const STAND_IN_TOKEN = "stand-in-for-a-token";

/** Where a command's data comes from: GitHub, or a fake one with the demo or a recording. */
export interface CommandContext extends Pick<Runtime, "earlierRecord"> {
  readonly config: Config;
  /** The data's clock, which stands still in a replay. */
  readonly now: () => number;
  readonly page: Pick<PublicConfig, "notice" | "now">;
  readonly proxy?: ProxySettings;
  close(): Promise<void>;
}

export function readConfig(flags: Invocation["flags"], repos: readonly string[]): LoadedConfig {
  const loaded = loadConfig({ file: flags.config, repos, env: process.env });
  for (const warning of loaded.warnings) printToStderr(`burnline: ${warning}`);
  return loaded;
}

/** `repos` are those that the command line names; they are already in `config`. */
export async function openContext(
  config: Config,
  flags: Invocation["flags"],
  repos: readonly string[],
): Promise<CommandContext> {
  const isChosen = repos.length > 0;
  if (flags.demo === "true" && flags.replay !== undefined) throw new UsageError("Give --demo or --replay, not both.");

  if (flags.replay !== undefined) {
    const { readRecording } = await import("../fake/recording.js");
    const recording = await readRecording(flags.replay);
    const now = new Date(recording.recorded_at).toISOString();
    const page = { notice: `This is a recording, as things stood on ${now.slice(0, 10)}.`, now };
    const served = fakeConfig(config, [recording], [], isChosen);
    const github = await (await import("../fake/github.js")).startFakeGitHub([recording]);
    return { config: { ...served, apiUrl: github.url }, now: () => Date.parse(now), page, close: github.close };
  }
  if (flags.demo === "true") {
    const { DEMO_NOTICE, DEMO_PROJECT, demoRecordings } = await import("../fake/demo/index.js");
    const startedAt = systemTime();
    const recordings = demoRecordings(startedAt);
    const served = fakeConfig(config, recordings, [spellProjectName(DEMO_PROJECT)], isChosen);
    const { github, record } = await (await import("../fake/demo/start.js")).startDemo(recordings, startedAt);
    // A project can be read only with a token.
    const tokens = Object.assign(Object.create(null), { [DEMO_PROJECT.owner]: STAND_IN_TOKEN });
    return {
      config: { ...served, tokens, commits: true, apiUrl: github.url },
      now: systemTime,
      page: { notice: DEMO_NOTICE },
      earlierRecord: record,
      close: github.close,
    };
  }
  return { config, now: systemTime, page: {}, proxy: proxySettings(process.env), close: async () => {} };
}

/** The config for a fake that holds these repos and projects. With `isChosen`, only those that `config` lists are served. */
function fakeConfig(config: Config, recordings: Recording[], projects: string[], isChosen: boolean): Config {
  const only = isChosen ? config.repos.map(({ name }) => name) : null;
  const names = recordings.map(({ repo }) => repo.full_name);
  const matching = (pattern: string): string[] =>
    names.filter((name) =>
      [name, name.replace(/\/.*/, "/*")].some((one) => one.toLowerCase() === pattern.toLowerCase()),
    );
  const missing = only?.find((pattern) => matching(pattern).length === 0);
  if (missing) throw refusal("not_found", `This data has no repository ${missing}. It has ${names.join(", ")}.`);
  const unknown = isChosen && config.projects.find(({ name }) => !projects.includes(name.toLowerCase()));
  if (unknown)
    throw refusal("not_found", `This data has no ${unknown.name}. It has ${[...names, ...projects].join(", ")}.`);

  return {
    ...config,
    repos: [...new Set(only?.flatMap(matching) ?? names)].map((name) => ({
      name,
      view: repoView(config.repos, name),
      sizeField: sizeFieldFor(config, name),
    })),
    projects: isChosen
      ? config.projects
      : projects.map((name) => findProject(config, name) ?? { name, view: {}, settings: {} }),
    // No real credential goes to the fake. A private recording takes any token, and is then guarded like real data.
    token: recordings.some(({ repo }) => repo.private) ? STAND_IN_TOKEN : null,
    tokens: Object.create(null),
    app: null,
    // Nobody has an account at the fake, so only a password can stay.
    access: withoutSignIn(config.access),
    // Made-up data must not end up in the cache or the database that hold real data.
    redisUrl: null,
    database: "none",
    shareLinks: false,
    // Nor in the chat of a real plan.
    digests: config.digests.filter(({ plan }) => matching(plan).length > 0 || projects.includes(plan.toLowerCase())),
  };
}
