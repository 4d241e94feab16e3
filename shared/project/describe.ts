import { plainName, quoted } from "./names.js";
import type { Plans } from "./plan/plans.js";
import { doneNames } from "./plan/statuses.js";
import type { ProjectSettings } from "./settings.js";
import { isGone, type KnownField, lookOf, type ProjectState, placeOf } from "./state.js";

/** What `burnline check` says of a project. The names are the board's own text. */
export interface ProjectDescription {
  readonly title: string;
  readonly url: string;
  /** On the board and in its archive. */
  readonly items: number;
  /** Those of them that the token cannot see. */
  readonly hiddenItems: number;
  /** Null if the project is charted whole. */
  readonly iterationField: string | null;
  /** Null if labels give the sizes. */
  readonly sizeField: string | null;
  readonly statusField: string | null;
  /** The board's statuses that count as done. */
  readonly doneStatuses: readonly string[];
  /** Likely mistakes that do not stop a chart, each with its fix. */
  readonly notes: readonly string[];
}

export function describeProject(
  state: ProjectState,
  { choice, statuses }: Plans,
  settings: ProjectSettings,
): ProjectDescription {
  const nameOf = (field: KnownField | null): string | null => field && lookOf(field).name;
  const options = choice.status?.options ?? [];
  const known = new Set(options.flatMap(({ looks }) => looks.map(([, { name }]) => plainName(name))));
  const unknown = doneNames(settings).filter((name) => !known.has(plainName(name)));
  const present = options.filter((option) => !isGone(option)).map((option) => lookOf(option).name);
  const numbers = state.fields.filter(
    (field) =>
      field.type === "number" && !isGone(field) && state.items.some(({ values }) => field.ids.some((id) => values[id])),
  );
  const items = state.items.filter((item) => placeOf(item) !== "removed");
  const notes = [
    choice.status &&
      unknown.length > 0 &&
      `No status is named ${quoted(unknown)}. Set doneStatuses to some of ${quoted(present)}.`,
    !choice.size &&
      numbers.length > 0 &&
      `If ${quoted(numbers.map((field) => lookOf(field).name))} holds sizes, name it in sizeField.`,
    state.lacksArchived &&
      "This server does not list archived items, so those archived before the record began are missing.",
  ];
  return {
    title: state.title,
    url: state.url,
    items: items.length,
    hiddenItems: items.filter(({ hidden }) => hidden).length,
    iterationField: nameOf(choice.iteration),
    sizeField: nameOf(choice.size),
    statusField: nameOf(choice.status),
    doneStatuses: statuses.filter(({ doneFrom }) => doneFrom < Infinity).map(({ name }) => name),
    notes: notes.flatMap((note) => note || []),
  };
}
