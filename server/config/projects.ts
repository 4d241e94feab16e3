import * as z from "zod";
import { parseProjectAddress } from "../../shared/github/project-address.js";
import { spellProjectName } from "../../shared/github/project-name.js";
import { parseRepoAddress } from "../../shared/github/repo-address.js";
import type { ProjectKeys } from "../../shared/view/public-config.js";
import type { View } from "../../shared/view/view.js";
import { SECRET_SHAPE } from "./faults.js";
import { isObject, itemsOf, listOf, objectOf, reject } from "./field.js";
import { sentence } from "./issues.js";
import { entryHint, mergeDuplicates, type RepoEntry, splitNames } from "./repos.js";
import { text } from "./values.js";
import { pickViewKeys } from "./view-keys.js";
import { viewShape } from "./view-schema.js";

export interface ProjectConfig {
  /** `projects/owner/N`, in the letter case it was typed in. Compare it without case. */
  readonly name: string;
  readonly view: Partial<View>;
  readonly settings: ProjectKeys;
}

/** Until the layers are merged, a project's own keys travel with its view keys, as they are inherited in the same way. */
export interface ProjectEntry extends RepoEntry {
  readonly view: Partial<View> & ProjectKeys;
}

function readName(typed: string, context: z.RefinementCtx): ProjectEntry {
  const address = parseProjectAddress(typed.replace(/\s*\/\s*/g, "/"), { isProject: true });
  if (!address || SECRET_SHAPE.test(address.owner)) {
    const fix = "Write owner/5, or an address such as https://github.com/orgs/owner/projects/5.";
    const ifRepo = parseRepoAddress(typed)?.name ? ' A repository goes under "repos".' : "";
    return reject(context, typed, fix + ifRepo);
  }
  return { name: spellProjectName(address), host: address.host, view: {} };
}

const name = text.transform(readName).describe('`"owner/5"`, or the URL of a project or of one of its views.');

const field = (holds: string): z.ZodType<string> =>
  text.meta({ description: `The name of the field that holds ${holds}. Default: found by its type and usual names.` });

const projectShape = {
  iterationField: field("the iteration"),
  sizeField: field("the estimate"),
  statusField: field("the status"),
  doneStatuses: listOf(text, (names) => itemsOf(names, /,/)).describe(
    'The statuses in which an item is done though still open. Default `["Done"]`.',
  ),
};

export const PROJECT_KEY_NAMES = Object.keys(projectShape) as readonly (keyof ProjectKeys)[];

const withKeys = objectOf({ name, ...projectShape, ...viewShape }, entryHint)
  .refine((entry) => "name" in entry, {
    ...sentence('has no name. Add "name": "owner/5".'),
    when: ({ value }) => isObject(value),
  })
  .transform(({ name, ...view }): ProjectEntry => ({ ...(name as ProjectEntry), view }))
  .meta({ id: "ProjectOptions", required: ["name"], description: "A project with keys of its own." });

const LIST_FIX = 'Write a list of projects, such as ["owner/5"].';

export const projects = listOf(z.union([name, withKeys], LIST_FIX), splitNames).transform(
  (list, context): readonly ProjectEntry[] => mergeDuplicates(list, context),
);

export function toProjectConfig({ name, view: keys }: ProjectEntry): ProjectConfig {
  const settings = Object.fromEntries(PROJECT_KEY_NAMES.filter((key) => key in keys).map((key) => [key, keys[key]]));
  return { name, view: pickViewKeys(keys), settings };
}
