import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { parseRepoAddress } from "../../shared/github/repo-name.js";
import type { View } from "../../shared/view/view.js";
import type { RepoConfig } from "./config.js";
import { SECRET_SHAPE } from "./faults.js";
import { attempt, documented, field, isBlank, isObject, itemsOf, nested, objectOf, type Read } from "./field.js";
import { text } from "./values.js";
import { queryOnlyHint, viewShape } from "./view-keys.js";

interface RepoName {
  readonly name: string;
  /** The host of a pasted URL, which is checked against `apiUrl`. */
  readonly host: string | null;
}

export interface RepoEntry extends RepoName {
  readonly view: Partial<View>;
}

const repoName: Read<RepoName> = (value, reject) => {
  const written = text(value, reject)
    .replace(/\s*\/\s*/g, "/")
    .replace(/(\/\/api\.[^/]+|\/api\/v3)\/repos\//i, (_, base: string) => (base.startsWith("//") ? `${base}/` : "/"));
  const address = parseRepoAddress(written);
  if (!address || SECRET_SHAPE.test(address.owner)) {
    return reject(value, "Write owner/name, owner/* or the address of a repository.");
  }
  const { owner, name } = address;
  // This is an allowlist, so a name that was cut short must not open all that its owner has.
  if (name === null && !written.endsWith("*")) {
    reject(value, `Write ${owner}/NAME for one repository, or ${owner}/* for all of them.`);
  }
  const host = /^(?:[a-z+]+:\/\/)?(?:[^/]*@)?([\w-]+(?:\.[\w-]+)+)[:/]/i.exec(written)?.[1]?.toLowerCase() ?? null;
  return { name: `${owner}/${name ?? "*"}`, host };
};

const writtenName = z.string().describe("owner/name, owner/* or the address of a repository.");
const entryShape = { name: field(writtenName, repoName), ...viewShape };
const entrySchema = objectOf(entryShape, (key) =>
  /token/i.test(key) ? 'Tokens go at the top level: "tokens": { "owner": "…" }.' : queryOnlyHint(key),
);

function readEntry(item: unknown, index: number, context: z.RefinementCtx): RepoEntry | undefined {
  if (!isObject(item)) {
    const repo = attempt(repoName, item, context);
    return repo && { ...repo, view: {} };
  }
  if (!Object.entries(item).some(([key, value]) => key.trim() === "name" && !isBlank(value))) {
    context.addIssue({ code: "custom", message: 'has no name. Add "name": "owner/name".', path: [index] });
  }
  const { name, ...view } = nested(entrySchema, item, context, [index]) ?? {};
  return name && { ...name, view };
}

export const reposField = documented(
  z
    .union([z.array(z.union([writtenName, z.strictObject(entryShape).meta({ required: ["name"] })])), z.string()])
    .describe("The repositories to serve. Nothing else is served."),
  (value, context) => {
    if (isBlank(value)) return undefined;
    const entries = new Map<string, RepoEntry>();
    const list = typeof value === "string" ? value.replace(/ *\/ */g, "/") : value;
    for (const [index, item] of itemsOf(list, /[,;\s]/).entries()) {
      const entry = readEntry(item, index, context);
      if (!entry) continue;
      const earlier = entries.get(entry.name.toLowerCase()) ?? entry;
      const view = { ...earlier.view, ...entry.view };
      if (!isDeepStrictEqual(view, { ...entry.view, ...earlier.view })) {
        context.addIssue({
          code: "custom",
          message: `lists ${entry.name} twice, with settings that differ. Keep one.`,
        });
      }
      entries.set(entry.name.toLowerCase(), { ...earlier, view });
    }
    return [...entries.values()];
  },
);

/** The view keys that a list gives one repo: its own over those of `owner/*`. */
export function repoView(repos: readonly RepoConfig[], repo: string): Partial<View> {
  const keysOf = (name: string): Partial<View> | undefined =>
    repos.find((entry) => entry.name.toLowerCase() === name.toLowerCase())?.view;
  return { ...keysOf(`${repo.split("/")[0]}/*`), ...keysOf(repo) };
}
