// Maps a ProjectState to the database's rows and back: a row in `plans` for each field, with its options or iterations,
// and one in `issues` for each item, with its past. Rows outlive releases, so when a field of the state is renamed or
// changes its meaning, translate the old one here. A new field needs only a default.
import { isAhead, merge } from "../../shared/project/record/merge.js";
import { emptyProjectState, type KnownField, type KnownItem, type ProjectState } from "../../shared/project/state.js";
import type { StateFormat, StateRows } from "./format.js";

/** Rows are in no order, so the position lists the fields' first ids. */
type Position = Partial<Omit<ProjectState, "version" | "fields" | "items">> & {
  readonly fieldOrder?: readonly string[];
};

const NO_EVENTS: readonly object[] = [];

const firstId = (row: object): string => (row as KnownField | KnownItem).ids[0] as string;

export const projectFormat: StateFormat<ProjectState> = {
  kind: "project",
  githubIdOf: (state) => state?.id ?? null,
  idOf: (_, row) => firstId(row),
  toRows: ({ version, fields, items, ...position }) => ({
    position: { ...position, fieldOrder: fields.map(firstId) },
    items: { plans: fields, issues: items, events: NO_EVENTS },
  }),
  fromRows: (subject, rows) => (rows ? toState(subject, rows) : emptyProjectState(subject)),
  isAhead,
  merge,
};

function toState(project: string, { position, items }: StateRows): ProjectState {
  const { fieldOrder = [], ...facts } = position as Position;
  const orderOf = (field: KnownField): number => fieldOrder.indexOf(firstId(field));
  return {
    ...emptyProjectState(project),
    ...facts,
    project,
    fields: (items.plans as KnownField[]).toSorted((a, b) => orderOf(a) - orderOf(b)),
    items: (items.issues as KnownItem[]).toSorted((a, b) => a.serial - b.serial),
  };
}
