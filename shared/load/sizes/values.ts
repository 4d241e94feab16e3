// Reads the field's present values by REST, which has no history of them.
import { BurnlineError } from "../../errors.js";
import { PAGE_SIZE } from "../../github/paging.js";
import type { FieldSizes, IssueSizes, RepoState, Size } from "../../history/state.js";
import type { Reader } from "../reader.js";
import { fields, trimIssue } from "../trim.js";
import { isSameField, presentSize, toSize, withNames } from "./state.js";

interface Sighting {
  readonly number: number;
  readonly updatedAt: number;
  readonly pullRequest: boolean;
  /** Undefined if the issue came without its fields. */
  readonly size: Size | undefined;
  readonly names: readonly unknown[];
}

/** Applies a call's result to the sizes as they are by then. */
export type SizesUpdate = (sizes: FieldSizes) => FieldSizes;

/** Reads a milestone's issue list. The values are part of it, so a change of one gives it a new ETag. */
export async function readList(
  state: RepoState,
  reader: Reader,
  { field, lists }: FieldSizes,
  milestone: number,
): Promise<SizesUpdate> {
  const path = `/issues?milestone=${milestone}&state=all&per_page=${PAGE_SIZE}`;
  const { pages, items } = await reader.list(path, lists[milestone] ?? [], (json) => trimSighting(json, field));
  return (sizes) => ({ ...withSightings(sizes, items, state, reader), lists: { ...sizes.lists, [milestone]: pages } });
}

/** Reads one issue, for one that is in none of the lists. */
export async function readOne(
  state: RepoState,
  reader: Reader,
  { field }: FieldSizes,
  number: number,
): Promise<SizesUpdate> {
  let sighting: Sighting = { number, updatedAt: 0, pullRequest: false, size: null, names: [] };
  try {
    const { value } = await reader.page(reader.url(`/issues/${number}`), (json) => trimSighting(json, field));
    // A transferred issue redirects to its new repo, where it has another number.
    sighting = { ...value, number, pullRequest: false };
  } catch (error) {
    if (!(error instanceof BurnlineError && [403, 404, 410].includes(error.status))) throw error;
  }
  return (sizes) => withSightings(sizes, [sighting], state, reader);
}

function trimSighting(json: unknown, field: string): Sighting {
  const { number, updatedAt, pullRequest } = trimIssue(json, "");
  const given = fields(json).issue_field_values;
  const values = Array.isArray(given) ? given.map(fields) : undefined;
  const own = fields(values?.find(({ issue_field_name }) => isSameField(issue_field_name, field)));
  // A select's `value` need not be its option's name.
  const size = values && toSize(own.data_type === "single_select" ? fields(own.single_select_option).name : own.value);
  return { number, updatedAt, pullRequest, size, names: values?.map((each) => each.issue_field_name) ?? [] };
}

function withSightings(
  sizes: FieldSizes,
  sightings: readonly Sighting[],
  state: RepoState,
  reader: Reader,
): FieldSizes {
  const issues = { ...sizes.issues };
  for (const { number, updatedAt, pullRequest, size } of sightings) {
    if (pullRequest) continue;
    const known = issues[number];
    if (size === undefined && known?.readAsOf !== undefined) {
      // REST can leave the fields out, so it does not overrule GraphQL. It only shows that something changed.
      if (presentSize(known) !== null) issues[number] = { ...known, readAsOf: 0 };
    } else {
      // An update since the last poll is the likeliest time of the change. Without one, it was noticed now.
      const at = updatedAt * 1000 > state.checkedAt ? updatedAt : Math.floor(reader.now() / 1000);
      issues[number] = withValue(known, size ?? null, at);
    }
  }
  return {
    ...sizes,
    issues,
    names: withNames(
      sizes.names,
      sightings.flatMap(({ names }) => names),
    ),
  };
}

/** The first value seen is taken to have always been there. */
function withValue(known: IssueSizes | undefined, size: Size, at: number): IssueSizes {
  if (!known) return { steps: size === null ? [] : [[0, size]] };
  if (presentSize(known) === size) return known;
  return { steps: [...known.steps, [Math.max(at, known.steps.at(-1)?.[0] ?? 0), size]] };
}
