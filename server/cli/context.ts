import type { PublicConfig } from "../../shared/view/public-config.js";
import { repoView } from "../../shared/view/public-config.js";
import { systemTime } from "../base/clock.js";
import { type Config, sizeFieldFor } from "../config/config.js";
import { type ProxySettings, proxySettings } from "../config/environment.js";
import { type LoadedConfig, loadConfig } from "../config/load.js";
import type { Recording } from "../fake/recording.js";
import type { Invocation } from "./arguments.js";
import { refusal, UsageError } from "./errors.js";
import { printToStderr } from "./terminal.js";

/** Where a command's data comes from: GitHub, or a fake one with the demo or a recording. */
export interface CommandContext {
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
  const only = repos.length > 0 ? config.repos.map(({ name }) => name) : null;
  if (flags.demo === "true" && flags.replay !== undefined) throw new UsageError("Give --demo or --replay, not both.");

  if (flags.replay !== undefined) {
    const { readRecording } = await import("../fake/recording.js");
    const recording = await readRecording(flags.replay);
    const now = new Date(recording.recorded_at).toISOString();
    const page = { notice: `This is a recording, as things stood on ${now.slice(0, 10)}.`, now };
    return { ...(await serveRecordings(config, [recording], only)), now: () => Date.parse(now), page };
  }
  if (flags.demo === "true") {
    const { DEMO_NOTICE, demoRecordings } = await import("../fake/demo/index.js");
    const fake = await serveRecordings({ ...config, commits: true }, demoRecordings(systemTime()), only);
    return { ...fake, now: systemTime, page: { notice: DEMO_NOTICE } };
  }
  return { config, now: systemTime, page: {}, proxy: proxySettings(process.env), close: async () => {} };
}

async function serveRecordings(
  config: Config,
  recordings: Recording[],
  only: string[] | null,
): Promise<Pick<CommandContext, "config" | "close">> {
  const names = recordings.map(({ repo }) => repo.full_name);
  const matching = (pattern: string): string[] =>
    names.filter((name) =>
      [name, name.replace(/\/.*/, "/*")].some((one) => one.toLowerCase() === pattern.toLowerCase()),
    );
  const missing = only?.find((pattern) => matching(pattern).length === 0);
  if (missing) throw refusal("not_found", `This data has no repository ${missing}. It has ${names.join(", ")}.`);

  const { startFakeGitHub } = await import("../fake/github.js");
  const github = await startFakeGitHub(recordings);
  return {
    close: github.close,
    config: {
      ...config,
      repos: [...new Set(only?.flatMap(matching) ?? names)].map((name) => ({
        name,
        view: repoView(config.repos, name),
        sizeField: sizeFieldFor(config, name),
      })),
      projects: [],
      apiUrl: github.url,
      // No real credential goes to the fake. A private recording takes any token, and is then guarded like real data.
      token: recordings.some(({ repo }) => repo.private) ? "stand-in-for-a-token" : null,
      tokens: Object.create(null),
      app: null,
      // Made-up data must not end up in the cache or the database that hold real data.
      redisUrl: null,
      database: "none",
      shareLinks: false,
      // Nor in the chat of a real plan.
      digests: config.digests.filter(({ plan }) => matching(plan).length > 0),
    },
  };
}
