import { Cron } from "croner";
import * as z from "zod";
import { parseProjectAddress } from "../../shared/github/project-address.js";
import { parseProjectName, spellProjectName } from "../../shared/github/project-name.js";
import { parseRepoAddress } from "../../shared/github/repo-address.js";
import { isRepoName } from "../../shared/github/repo-name.js";
import type { SettingError } from "../../shared/view/readers.js";
import { readSetting } from "../../shared/view/resolve.js";
import { listed, quote } from "./faults.js";
import { isObject, objectOf, reject } from "./field.js";
import { sentence } from "./issues.js";
import { suggestValue } from "./suggestions.js";
import { exactText, text } from "./values.js";

const KINDS = ["slack", "teams", "discord", "mattermost"] as const;
export type DigestKind = (typeof KINDS)[number];

/** A digest as the config gives it. */
export interface DigestEntry {
  readonly plan: string;
  readonly schedule: string;
  readonly url?: string;
  readonly kind?: DigestKind;
  readonly timeZone?: string;
}

/** A digest with its address and kind settled. */
export interface DigestTarget extends DigestEntry {
  readonly url: string;
  readonly kind: DigestKind;
  /** What messages call it, as its address is a secret. */
  readonly label: string;
}

interface DigestKeys {
  readonly digests?: readonly DigestEntry[];
  readonly digestUrl?: string | null;
}

/** Mattermost has no host of its own, unless it is hosted by its makers. */
const HOSTS: Readonly<Record<DigestKind, RegExp>> = {
  slack: /^hooks\.slack(-gov)?\.com$/,
  teams: /\.(api\.powerplatform\.com|logic\.azure\.com)$/,
  discord: /(^|\.)discord(app)?\.com$/,
  mattermost: /\.cloud\.mattermost\.com$/,
};

const kindOfHost = (url: string): DigestKind | undefined =>
  KINDS.find((kind) => HOSTS[kind].test(new URL(url).hostname));

export const cronOf = (schedule: string, timezone: string): Cron => new Cron(schedule, { mode: "5-part", timezone });

function addressFault(address: string): string | undefined {
  if (address.startsWith("$")) return "Variables are not expanded here. Leave it out, and set BURNLINE_DIGEST_URL.";
  if (!/^https?:\/\/\S+$/i.test(address) || !URL.canParse(address)) {
    return "Paste the whole address of an incoming webhook, starting with https://.";
  }
  const { username, password, hostname, pathname, protocol } = new URL(address);
  if (username || password) return "Take the user name and password out of the address.";
  if (hostname.endsWith(".webhook.office.com")) return "Teams has retired these connectors. Make a Workflows webhook.";
  if (kindOfHost(address) === "slack" && /^\/(triggers|workflows)\//.test(pathname)) {
    return "That starts a Slack workflow. Make an incoming webhook, whose path begins with /services/.";
  }
  return protocol === "http:" && kindOfHost(address) ? "Write https://, as the address is a secret." : undefined;
}

export const webhookUrl = exactText.transform((address, context) => {
  const fault = addressFault(address);
  return fault ? reject(context, address, fault) : address;
});

const SCHEDULE_FIX = 'Write five cron fields: minute, hour, day, month and weekday. "0 9 * * 1-5" is 9:00 on weekdays.';

/** Values under `digests` are not quoted in errors, as one is a secret. So these quote what can only be their own. */
function refuse(context: z.RefinementCtx, typed: string, fix: string): never {
  context.addIssue(sentence(`${/^[^:]{1,60}$/.test(typed) ? `cannot be ${quote(typed)}` : "is not valid"}. ${fix}`));
  return z.NEVER;
}

const schedule = text.transform((typed, context) => {
  // croner would read text with a colon as one date.
  if (typed.includes(":")) return refuse(context, typed, SCHEDULE_FIX);
  try {
    return cronOf(typed, "UTC").nextRun() ? typed : refuse(context, typed, "No such date ever comes.");
  } catch {
    return refuse(context, typed, SCHEDULE_FIX);
  }
});

const plan = text.transform((typed, context) => {
  if (parseProjectName(typed) || isRepoName(typed)) return typed;
  const project = parseProjectAddress(typed);
  if (project) return spellProjectName(project);
  // Another host's address could be a webhook's, whose path is a secret.
  const repo = /^https:\/\/github\.com\//i.test(typed) ? parseRepoAddress(typed) : null;
  if (repo?.name && repo.milestone === null) return `${repo.owner}/${repo.name}`;
  return refuse(
    context,
    typed,
    "Write owner/repo or projects/owner/N. The digest is of its current sprint or release.",
  );
});

const kind = z.preprocess((value, context) => {
  const typed = String(value).trim().toLowerCase();
  return KINDS.find((name) => name === typed) ?? refuse(context, typed, `Use one of ${KINDS.join(", ")}.`);
}, z.enum(KINDS));

const timeZone = text.transform((typed, context) => {
  try {
    return readSetting("timeZone", typed);
  } catch (error) {
    return refuse(context, typed, suggestValue("timeZone", typed) + (error as SettingError).fix);
  }
});

const requires = (key: string, example: string) =>
  [
    (entry: object) => key in entry,
    {
      ...sentence(`has no ${key}. Add "${key}": "${example}".`),
      when: ({ value }: { value: unknown }) => isObject(value),
    },
  ] as const;

const digest = objectOf({
  plan: plan.describe('`"owner/repo"` or `"projects/owner/N"`. It must be in the allowlist.'),
  schedule: schedule.describe('When to post, as five cron fields, such as `"0 9 * * 1-5"`. Days off are skipped.'),
  url: webhookUrl.describe("The address of the chat's incoming webhook, which is a secret. Default: `digestUrl`."),
  kind: kind.describe("The chat service. Default: the one that the address belongs to."),
  timeZone: timeZone.describe("The schedule's time zone. Default: the plan's."),
})
  .refine(...requires("plan", "owner/repo"))
  .refine(...requires("schedule", "0 9 * * 1-5"))
  .transform((entry) => entry as DigestEntry)
  .meta({ id: "DigestOptions", required: ["plan", "schedule"], description: "A digest that is posted to a chat." });

export const digests: z.ZodType<readonly DigestEntry[]> = z.preprocess((value) => [value].flat(), z.array(digest));

/** What is wrong between `digests` and the other keys. `allowlist` has the names of repos and projects. */
export function digestFaults({ digests = [], digestUrl }: DigestKeys, allowlist: readonly string[]): string[] {
  const allowed = new Set(allowlist.map((name) => name.toLowerCase()));
  return digests.flatMap(({ plan, kind, url = digestUrl }, index) => {
    const isProject = parseProjectName(plan) !== null;
    const spellings = [plan, ...(isProject ? [] : [plan.replace(/\/.*/, "/*")])];
    // `projects` takes "acme/5", so it is an easy slip to write that here, where it names a repo.
    const meansProject = allowed.has(`projects/${plan.toLowerCase()}`);
    const known = url ? kindOfHost(url) : undefined;
    const faults = [
      meansProject &&
        !allowed.has(plan.toLowerCase()) &&
        `.plan is ${plan}, which names a repo. For the project, write "projects/${plan}".`,
      !meansProject &&
        !spellings.some((name) => allowed.has(name.toLowerCase())) &&
        `.plan is ${plan}, which is not in the allowlist. Add it to ${isProject ? "projects" : "repos"}.`,
      !url && ' has no url. Add "url", or set BURNLINE_DIGEST_URL.',
      url && !kind && !known && ` needs a kind, as its url does not tell the service. The kinds are ${listed(KINDS)}.`,
      kind &&
        known &&
        kind !== known &&
        `.kind is ${kind}, but its url is of ${known}. Remove the kind, or change the url.`,
    ];
    return faults.flatMap((fault) => (fault ? `digests[${index}]${fault}` : []));
  });
}

/** The digests of a config that has no faults. */
export function digestTargets({ digests = [], digestUrl }: DigestKeys): DigestTarget[] {
  return digests.map((entry, index) => {
    const url = entry.url ?? (digestUrl as string);
    const kind = entry.kind ?? (kindOfHost(url) as DigestKind);
    return { ...entry, url, kind, label: `digests[${index}] (${entry.plan} to ${kind})` };
  });
}
