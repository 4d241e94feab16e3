import { parseProjectAddress } from "../../shared/github/project-address.js";
import { spellProjectName } from "../../shared/github/project-name.js";
import type { PublicConfig } from "../../shared/view/public-config.js";
import { SettingError } from "../../shared/view/readers.js";
import { readSetting, resolveView } from "../../shared/view/resolve.js";
import { configuredRepos } from "../data/source-settings.js";
import { type Scheme, type Settings, VIEW_SETTINGS } from "../settings/stored.js";
import { readPollSeconds, readRepoName } from "../static/site-config.js";

/** A repeated group that holds a repeat or a choice, the usual cause of catastrophic backtracking. */
const NESTED_REPEAT = /\((?:\\.|[^\\])*[*+}|](?:\\.|[^\\])*\)[*+{]/;
const MAX_REPEATS = 5;

/** Reads the settings form. Only what differs from config.json is kept, so the rest goes on following it. */
export function readForm(form: FormData, config: PublicConfig): Settings {
  const text = (name: string): string => `${form.get(name) ?? ""}`.trim();
  const unlessSame = <Value>(value: Value, configured: unknown): Value | undefined =>
    `${value}` === `${configured}` ? undefined : value;
  const base = resolveView(config);
  const written = {
    timeZone: text("timeZone") || base.timeZone,
    offDays: form.getAll("offDays"),
    holidays: text("holidays")
      .replace(/\s*\.\.\s*/g, "..")
      .replace(/\s+/g, ","),
    sizeLabel: text("sizeLabel"),
    dropLabels: text("dropLabels"),
    kind: text("kind") || base.kind,
  };
  const view = Object.fromEntries(
    VIEW_SETTINGS.map((key) => [key, unlessSame(readSetting(key, written[key]), base[key])]),
  );
  if (view.sizeLabel) rejectSlowPattern(written.sizeLabel);

  const repos = [
    ...new Set(
      text("repos")
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(readName),
    ),
  ];
  const configured = configuredRepos(config, {});
  const poll = text("pollSeconds");
  return {
    repos: repos[0] ? unlessSame(repos, configured) : undefined,
    view,
    pollSeconds: poll ? unlessSame(readPollSeconds(poll), config.pollSeconds) : undefined,
    theme: text("theme") as Scheme,
    remember: form.has("remember"),
    token: readToken(text("token"), config),
  };
}

function readName(typed: string): string {
  const project = parseProjectAddress(typed);
  return project ? spellProjectName(project) : readRepoName(typed);
}

function readToken(value: string, { apiUrl = "" }: PublicConfig): Settings["token"] {
  if (/[^!-~]/.test(value)) throw new SettingError("token", "…", "Paste it again: it has a space or an odd character.");
  return value ? { apiUrl, value } : undefined;
}

/** A stored pattern that hung the page would hang it on every visit, before the settings could be opened. */
function rejectSlowPattern(pattern: string): void {
  const repeats = pattern.replace(/\\.|\[[^\]]*]/g, "x").match(/[*+{]/g) ?? [];
  if (NESTED_REPEAT.test(pattern) || repeats.length > MAX_REPEATS) {
    const fix = `It could be very slow. Use at most ${MAX_REPEATS} repeats, and none around a group that has its own.`;
    throw new SettingError("sizeLabel", pattern, fix);
  }
}
