import { sameJson } from "../../history/state.js";
import { findNamed } from "../names.js";
import type { BoardRead } from "../read/board.js";
import { nameId, type SeenEvent } from "../read/trim.js";
import { idOf, isGone, type KnownField, lookOf, type ProjectState } from "../state.js";
import { renewalTest, withOptions, withUnlisted } from "./fields.js";
import type { RecordedField, Sighting } from "./item.js";
import { recordItems } from "./items.js";

/** GitHub's status events are about this field, whichever one is charted. */
const statusFieldOf = (fields: readonly KnownField[]): KnownField | undefined =>
  findNamed(
    fields.filter(({ type }) => type === "select"),
    "Status",
  );

/** Those of `fields` whose values are being recorded. `before` are the fields as of the last poll. */
export function recordedFields(fields: readonly KnownField[], before: readonly KnownField[]): RecordedField[] {
  const statusField = statusFieldOf(fields);
  return fields
    .filter(({ isRecorded }) => isRecorded)
    .map((field) => ({
      field,
      isNew: before.some((each) => !each.isRecorded && !isGone(each) && field.ids.includes(idOf(each))),
      isStatus: field === statusField,
      wasRenewed: renewalTest(field),
    }));
}

/** The record's fields and items after a read. Each stays the same list if nothing in it changed. */
export function recordBoard(
  state: ProjectState,
  listed: readonly KnownField[],
  { seen, fates }: BoardRead,
  facts: Omit<Sighting, "since" | "fields">,
): Pick<ProjectState, "fields" | "items"> {
  const { now } = facts;
  const statusField = statusFieldOf(listed);
  const events = [...facts.events.values()].flat();
  const optionNamedIn = (event: SeenEvent, field: KnownField): string | null => {
    if (event.kind === "status") return field === statusField ? event.name : null;
    return event.kind === "issueField" && field.type === "select" && event.field === lookOf(field).name
      ? event.value
      : null;
  };
  const fields = listed.map((field) => {
    const names = new Set(events.flatMap((event) => optionNamedIn(event, field) || []));
    const former = [...names]
      .filter((name) => !findNamed(field.options, name))
      .map((name) => ({ id: nameId(name), look: { name } }));
    return withOptions(withUnlisted(field, seen, now), former, now);
  });
  const sighting = { ...facts, since: state.askedAt, fields: recordedFields(fields, state.fields) };
  return {
    fields: sameJson(fields, state.fields) ? state.fields : fields,
    items: recordItems(state.items, seen, fates, sighting),
  };
}
