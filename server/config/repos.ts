import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { parseProjectAddress } from "../../shared/github/project-address.js";
import { parseRepoAddress } from "../../shared/github/repo-address.js";
import type { View } from "../../shared/view/view.js";
import { SECRET_SHAPE } from "./faults.js";
import { isObject, itemsOf, listOf, objectOf, reject } from "./field.js";
import { sentence } from "./issues.js";
import { text } from "./values.js";
import { queryOnlyHint, viewShape } from "./view-schema.js";

export interface RepoConfig {
  /** `owner/name` or `owner/*`, in the letter case it was typed in. Compare it without case. */
  readonly name: string;
  readonly view: Partial<View>;
  readonly sizeField?: string;
}

export interface RepoEntry extends Pick<RepoConfig, "name"> {
  /** Until the layers are merged, `sizeField` travels with the view keys, as it is inherited in the same way. */
  readonly view: Partial<View> & Pick<RepoConfig, "sizeField">;
  /** The host of a pasted URL, which is checked against `apiUrl`. */
  readonly host: string | null;
}

function readName(typed: string, context: z.RefinementCtx): RepoEntry {
  const written = typed
    .replace(/\s*\/\s*/g, "/")
    .replace(/(\/\/api\.[^/]+|\/api\/v3)\/repos\//i, (_, base: string) => (base.startsWith("//") ? `${base}/` : "/"));
  if (parseProjectAddress(written)) return reject(context, typed, 'That is a project. List it under "projects".');
  const address = parseRepoAddress(written);
  if (!address || SECRET_SHAPE.test(address.owner)) {
    return reject(context, typed, "Write owner/name, owner/* or the address of a repository.");
  }
  const { owner, name } = address;
  // This is an allowlist, so a name that was cut short must not open all that its owner has.
  if (name === null && !written.endsWith("*")) {
    return reject(context, typed, `Write ${owner}/NAME for one repository, or ${owner}/* for all of them.`);
  }
  const host = /^(?:[a-z+]+:\/\/)?(?:[^/]*@)?([\w-]+(?:\.[\w-]+)+)[:/]/i.exec(written)?.[1]?.toLowerCase() ?? null;
  return { name: `${owner}/${name ?? "*"}`, host, view: {} };
}

const name = text.transform(readName).describe('`"owner/name"`, `"owner/*"`, or a repository\'s browser or clone URL.');

export const entryHint = (key: string): string | undefined =>
  /token/i.test(key) ? 'Tokens go at the top level: "tokens": { "owner": "…" }.' : queryOnlyHint(key);

const sizeField = text.meta({ description: "The name of an issue field to take sizes from, in place of labels." });

const PROJECT_ONLY = new Map([
  ["iterationField", 'It is for an entry of "projects". A repository\'s sprints are its milestones.'],
  ["statusField", 'It is for an entry of "projects". A repository has no statuses.'],
  ["doneStatuses", 'It is for an entry of "projects". For a repository, use doneLabels.'],
]);

const withViewKeys = objectOf({ name, sizeField, ...viewShape }, (key) => PROJECT_ONLY.get(key) ?? entryHint(key))
  .refine((entry) => "name" in entry, {
    ...sentence('has no name. Add "name": "owner/name".'),
    when: ({ value }) => isObject(value),
  })
  .transform(({ name, ...view }) => ({ ...(name as RepoEntry), view }))
  .meta({ id: "RepoOptions", required: ["name"], description: "A repository with view keys of its own." });

/** A repo may be listed twice, as long as the two entries do not disagree. */
export function mergeDuplicates(list: RepoEntry[], context: z.RefinementCtx): readonly RepoEntry[] {
  const entries = new Map<string, RepoEntry>();
  for (const entry of list) {
    const earlier = entries.get(entry.name.toLowerCase()) ?? entry;
    const view = { ...earlier.view, ...entry.view };
    if (!isDeepStrictEqual(view, { ...entry.view, ...earlier.view })) {
      context.addIssue(sentence(`lists ${entry.name} twice, with settings that differ. Keep one.`));
    }
    entries.set(entry.name.toLowerCase(), { ...earlier, view });
  }
  return [...entries.values()];
}

export const splitNames = (names: string): unknown[] => itemsOf(names.replace(/ *\/ */g, "/"), /[,;\s]/);

const LIST_FIX = 'Write a list of names, such as ["owner/name"].';

export const repos = listOf(z.union([name, withViewKeys], LIST_FIX), splitNames).transform(mergeDuplicates);
