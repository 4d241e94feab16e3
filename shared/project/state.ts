// The record of one project. It holds what the board said, and nothing that depends on settings, so that a change of
// `sizeField` or `doneStatuses` applies to the past too. The database stores it nearly as it is: add fields, and
// never rename one or change its meaning. Times are epoch seconds.
import type { Day } from "../calendar/day.js";
import type { Tag } from "../snapshot/tag-table.js";
import { latest, type Timeline, timelineOf } from "./timeline.js";

export const PROJECT_STATE_VERSION = 1;

/** A field, option or iteration. GitHub renews ids when a field is rewritten, so it can have had several. */
export interface Renewable<Look> {
  /** Oldest first. */
  readonly ids: readonly string[];
  /** Never empty. The first entry is from when it was first seen. */
  readonly looks: Timeline<Look>;
  /** When the board was first seen without it. */
  readonly goneAt?: number;
}

export interface Named {
  readonly name: string;
}

export interface IterationLook extends Named {
  readonly start: Day;
  /** The last day. */
  readonly due: Day;
}

export type FieldType = "iteration" | "number" | "select";

export interface KnownField extends Renewable<Named> {
  readonly type: FieldType;
  /** Whether items are being asked for their value of it. */
  readonly isRecorded: boolean;
  /** A select's options, in the board's order. Those that are gone come last. */
  readonly options: readonly Renewable<Named>[];
  readonly iterations: readonly Renewable<IterationLook>[];
}

/** A number, or the id that an option or iteration had at the time. */
export type FieldValue = number | string | null;
export type Place = "board" | "archive" | "removed";
export type CloseState = "open" | "completed" | "dropped";

export interface KnownItem {
  /** The ids of its items, oldest first. An issue that is removed and added again gets a new one. */
  readonly ids: readonly string[];
  /** Its place in the order in which items were first seen, from 1. */
  readonly serial: number;
  /** The id of its issue, pull request or draft. Null if the token has never seen that. */
  readonly contentId: string | null;
  readonly kind: "issue" | "pullRequest" | "draft";
  readonly title: string;
  readonly repo: string | null;
  readonly number: number | null;
  readonly isPrivate: boolean;
  /** The number of its parent issue in the same repo. */
  readonly parent: number | null;
  /** The token cannot see it: GitHub lists it without content, or leaves it out. */
  readonly hidden?: "redacted" | "unlisted";
  /** Which issue an unlisted item was, and since when it is missing, until it is known to be deleted. In no Snapshot. */
  readonly vanished?: { readonly at: number; readonly repo: string; readonly number: number | null };
  /** When its content was found to be deleted. */
  readonly deletedAt?: number;
  /** GitHub's latest timestamps, of the item and of its content. */
  readonly updatedAt: number;
  readonly contentUpdatedAt: number;
  /** Never empty. */
  readonly place: Timeline<Place>;
  readonly closed: Timeline<CloseState>;
  /** By the id that the field had at the time. */
  readonly values: Readonly<Record<string, Timeline<FieldValue>>>;
  readonly labels: Timeline<readonly Tag[]>;
  readonly assignees: Timeline<readonly Tag[]>;
}

export type Role = "iteration" | "size" | "status";
export type Interval = readonly [from: number, to: number];

export interface ProjectState {
  readonly version: typeof PROJECT_STATE_VERSION;
  /** `projects/owner/N`. */
  readonly project: string;
  /** Null until the first look. */
  readonly id: string | null;
  readonly title: string;
  readonly url: string;
  readonly isPublic: boolean;
  /** When the first look ended. */
  readonly recordedFrom: number;
  /** The first look was at a server that does not list archived items. */
  readonly lacksArchived: boolean;
  /** When the board changed while nobody was polling it, oldest first. */
  readonly outages: readonly Interval[];
  /** When the last poll that confirmed the record began and ended. No change is dated before `askedAt`. */
  readonly askedAt: number;
  readonly checkedAt: number;
  /** The project's own timestamp when its items were last read, as GitHub spells it. */
  readonly updatedAt: string;
  /** How many items GitHub counted then, without the archive. */
  readonly listedItems: number;
  /** When everything is next read, whatever the cheap check says. */
  readonly fullReadAt: number;
  /** Set while the item list may be trailing a change: since when, and when it is read again. */
  readonly trailing: { readonly since: number; readonly readAt: number } | null;
  /** See `Budget`. */
  readonly spentUntil: number;
  /** Ids of the fields that were last chosen. They stay chosen if the choice later becomes ambiguous. */
  readonly chosen: Readonly<Partial<Record<Role, string>>>;
  readonly fields: readonly KnownField[];
  /** In order of `serial`. */
  readonly items: readonly KnownItem[];
}

export const emptyProjectState = (project: string): ProjectState => ({
  version: PROJECT_STATE_VERSION,
  project,
  id: null,
  title: "",
  url: "",
  isPublic: false,
  recordedFrom: 0,
  lacksArchived: false,
  outages: [],
  askedAt: 0,
  checkedAt: 0,
  updatedAt: "",
  listedItems: 0,
  fullReadAt: 0,
  trailing: null,
  spentUntil: 0,
  chosen: {},
  fields: [],
  items: [],
});

export function isProjectState(project: string, value: unknown): value is ProjectState {
  const state = value as Partial<ProjectState> | null | undefined;
  return (
    state?.version === PROJECT_STATE_VERSION &&
    String(state.project).toLowerCase() === project.toLowerCase() &&
    Array.isArray(state.fields) &&
    Array.isArray(state.items)
  );
}

export const idOf = ({ ids }: { readonly ids: readonly string[] }): string => ids.at(-1) as string;
export const lookOf = <Look>({ looks }: Renewable<Look>): Look => latest(looks) as Look;
export const placeOf = ({ place }: KnownItem): Place => latest(place) as Place;
export const isGone = ({ goneAt }: Renewable<unknown>): boolean => goneAt !== undefined;

/** Finds things by any id that they have had. */
export function byId<Thing extends { readonly ids: readonly string[] }>(things: readonly Thing[]): Map<string, Thing> {
  return new Map(things.flatMap((thing) => thing.ids.map((id) => [id, thing] as const)));
}

/** A field by its id and its name, as queries need it. */
export const idAndName = (field: KnownField): { id: string; name: string } => ({
  id: idOf(field),
  name: lookOf(field).name,
});

/** An item's values of a field, under all the ids that the field has had. */
export function valuesOf({ values }: KnownItem, { ids }: KnownField): Timeline<FieldValue> {
  return ids.length === 1 ? (values[ids[0] as string] ?? []) : timelineOf(ids.flatMap((id) => values[id] ?? []));
}
