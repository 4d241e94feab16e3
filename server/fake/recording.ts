import { readFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import * as z from "zod";
import { BurnlineError } from "../../shared/errors.js";
import { isRepoName } from "../../shared/github/repo-name.js";

const instant = z.string().refine((text) => Number.isFinite(Date.parse(text)), "expected an ISO time");
const state = z.enum(["open", "closed"]);

const user = z.looseObject({
  login: z.string(),
  id: z.number().optional(),
  avatar_url: z.string().nullish(),
});

const label = z.looseObject({ name: z.string(), color: z.string().nullish() });

const milestone = z.looseObject({
  id: z.number().optional(),
  number: z.int(),
  title: z.string(),
  description: z.string().nullish(),
  state,
  created_at: instant,
  updated_at: instant.nullish(),
  due_on: instant.nullish(),
  closed_at: instant.nullish(),
  open_issues: z.int().optional(),
  closed_issues: z.int().optional(),
});

const fieldValue = z.union([z.number(), z.string()]).nullish();

const issueFieldValue = z.looseObject({
  issue_field_name: z.string(),
  value: z.unknown(),
  single_select_option: z.looseObject({ name: z.string() }).nullish(),
});

const issue = z.looseObject({
  id: z.number().optional(),
  number: z.int(),
  title: z.string().optional(),
  body: z.string().nullish(),
  state,
  state_reason: z.string().nullish(),
  created_at: instant,
  updated_at: instant.nullish(),
  closed_at: instant.nullish(),
  labels: z.array(z.union([label, z.string()])).nullish(),
  assignees: z.array(user).nullish(),
  user: user.nullish(),
  milestone: z.int().nullish(),
  parent: z.int().nullish(),
  issue_field_values: z.array(issueFieldValue).nullish(),
  pull_request: z.looseObject({ merged_at: instant.nullish() }).nullish(),
});

const event = z.looseObject({
  id: z.number().optional(),
  event: z.string(),
  created_at: instant,
  issue: z.int().nullable(),
  actor: user.nullish(),
  milestone: z.looseObject({ title: z.string() }).nullish(),
  label: label.nullish(),
  assignee: user.nullish(),
  issue_field: z.looseObject({ name: z.string(), from: fieldValue, to: fieldValue }).nullish(),
  state_reason: z.string().nullish(),
});

const commit = z.looseObject({
  sha: z.string().optional(),
  date: instant,
  message: z.string().optional(),
  author: user.nullish(),
});

const recording = z.looseObject({
  recorded_at: instant,
  repo: z.looseObject({
    id: z.number().optional(),
    full_name: z.string().refine(isRepoName, "expected owner/name"),
    private: z.boolean().optional(),
    archived: z.boolean().optional(),
    has_issues: z.boolean().optional(),
    html_url: z.string().optional(),
  }),
  milestones: z.array(milestone),
  issues: z.array(issue),
  events: z.array(event),
  commits: z.array(commit).optional(),
});

export type RecordedUser = z.infer<typeof user>;
export type RecordedLabel = z.infer<typeof label>;
export type RecordedMilestone = z.infer<typeof milestone>;
export type RecordedIssue = z.infer<typeof issue>;
export type RecordedFieldValue = z.infer<typeof issueFieldValue>;
export type RecordedEvent = z.infer<typeof event>;
export type RecordedCommit = z.infer<typeof commit>;
/** One repository at one moment. docs/recordings.md describes the format. */
export type Recording = z.infer<typeof recording>;

const FAULTS_SHOWN = 5;

/** Reads gzipped or plain JSON. Throws a BurnlineError that names the file and what is wrong with it. */
export async function readRecording(path: string): Promise<Recording> {
  const refuse = (problem: string): never => {
    throw new BurnlineError("bad_recording", `The recording ${path} ${problem}`, { status: 400 });
  };
  const attempt = <Result>(step: () => Result, problem: string): Result => {
    try {
      return step();
    } catch {
      return refuse(problem);
    }
  };

  const file = await readFile(path).catch(({ code }: NodeJS.ErrnoException) =>
    refuse(code === "ENOENT" ? "does not exist. Check the path." : `cannot be read (${code}). Name a readable file.`),
  );
  const gzipped = file[0] === 0x1f && file[1] === 0x8b;
  const bytes = gzipped ? attempt(() => gunzipSync(file), "is a damaged or cut-off gzip file. Copy it again.") : file;
  const json: unknown = attempt(
    () => JSON.parse(new TextDecoder().decode(bytes), withoutOutsideAvatars),
    "is not JSON. Name a JSON file in UTF-8, plain or gzipped.",
  );
  const { data, error } = recording.safeParse(json);
  if (data) return data;
  const faults = error.issues
    .slice(0, FAULTS_SHOWN)
    .map((fault) => `${z.core.toDotPath(fault.path) || "the file"}: ${fault.message}`);
  const more = error.issues.length > FAULTS_SHOWN ? `; and ${error.issues.length - FAULTS_SHOWN} more` : "";
  return refuse(`is not in the format of docs/recordings.md (${faults.join("; ")}${more}).`);
}

/** A replay works with no network, so a browser must not be sent elsewhere for pictures. */
function withoutOutsideAvatars(key: string, value: unknown): unknown {
  return key === "avatar_url" && !String(value).startsWith("data:image/") ? undefined : value;
}
