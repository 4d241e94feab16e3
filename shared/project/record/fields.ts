import { sameJson } from "../../history/state.js";
import { findNamed, plainName } from "../names.js";
import type { Seen, SeenField, SeenItem } from "../read/trim.js";
import {
  byId,
  type IterationLook,
  idOf,
  isGone,
  type KnownField,
  lookOf,
  type Named,
  type Renewable,
} from "../state.js";
import { withValue } from "../timeline.js";

/** Ways to tell that something with a new id is an old one, the surest first. */
export type Likeness<Look> = readonly ((a: Look, b: Look) => boolean)[];

const sameName = (a: Named, b: Named): boolean => plainName(a.name) === plainName(b.name);

export const LIKE_NAMES: Likeness<Named> = [(a, b) => a.name === b.name, sameName];
export const LIKE_ITERATIONS: Likeness<IterationLook> = [
  (a, b) => sameName(a, b) && a.start === b.start,
  (a, b) => a.start === b.start && a.due === b.due,
  (a, b) => sameName(a, b) && a.start <= b.due && b.start <= a.due,
];

/** For each of `seen`, the known one that it is: by an id, else by likeness among those that no id claims. */
export function pairUp<Look, Thing extends Renewable<Look>>(
  known: readonly Thing[],
  seen: readonly { readonly ids: readonly string[]; readonly look: Look }[],
  likeness: Likeness<Look>,
): (Thing | undefined)[] {
  const index = byId(known);
  const free = new Set(known);
  const claim = (thing: Thing | undefined): Thing | undefined => (thing && free.delete(thing) ? thing : undefined);
  const pairs = seen.map(({ ids }) => claim(ids.map((id) => index.get(id)).find(Boolean)));
  for (const isLike of likeness) {
    seen.forEach(({ look }, position) => {
      pairs[position] ??= claim([...free].find((thing) => isLike(lookOf(thing), look)));
    });
  }
  return pairs;
}

function recordOne<Look>(known: Renewable<Look> | undefined, { id, look }: Seen<Look>, now: number): Renewable<Look> {
  const ids = [...(known?.ids ?? []).filter((each) => each !== id), id];
  return { ids, looks: withValue(known?.looks ?? [], now, look) };
}

/** Those that are seen, in their order, and then those that are gone. */
function recordList<Look, Thing extends Renewable<Look>, Each extends Seen<Look>>(
  known: readonly Thing[],
  seen: readonly Each[],
  likeness: Likeness<Look>,
  now: number,
  record: (known: Thing | undefined, seen: Each, now: number) => Thing,
): Thing[] {
  const pairs = pairUp(
    known,
    seen.map(({ id, look }) => ({ ids: [id], look })),
    likeness,
  );
  const paired = new Set(pairs);
  return [
    ...seen.map((each, position) => record(pairs[position], each, now)),
    ...known.filter((thing) => !paired.has(thing)).map((thing) => (isGone(thing) ? thing : { ...thing, goneAt: now })),
  ];
}

/** The record's fields, after a sighting of the board's. `mostRelevant` picks those whose values are to be recorded. */
export function recordFields(
  known: readonly KnownField[],
  seen: readonly SeenField[],
  now: number,
  mostRelevant: (fields: readonly KnownField[]) => readonly KnownField[],
): readonly KnownField[] {
  const recordField = (field: KnownField | undefined, each: SeenField): KnownField => ({
    ...recordOne(field, each, now),
    type: each.type,
    isRecorded: false,
    options: recordList(field?.options ?? [], each.options, LIKE_NAMES, now, recordOne),
    iterations: recordList(field?.iterations ?? [], each.iterations, LIKE_ITERATIONS, now, recordOne),
  });
  const fields = (["iteration", "number", "select"] as const).flatMap((type) => {
    const isOfType = (field: Pick<KnownField, "type">): boolean => field.type === type;
    return recordList(known.filter(isOfType), seen.filter(isOfType), LIKE_NAMES, now, recordField);
  });
  const recorded = mostRelevant(fields);
  const next = fields.map((field) => ({ ...field, isRecorded: recorded.includes(field) }));
  return sameJson(next, known) ? known : next;
}

/** Adds options that a field does not list, such as an issue field's, or those that only old events name. */
export function withOptions(field: KnownField, seen: readonly Seen<Named>[], now: number): KnownField {
  let { options } = field;
  for (const { id, look } of seen) {
    if (options.some(({ ids }) => ids.includes(id))) continue;
    const known = findNamed(options, look.name);
    options = known
      ? options.map((option) => (option === known ? { ...known, ids: [id, ...known.ids] } : option))
      : [...options, { ids: [id], looks: [[now, look]], goneAt: now }];
  }
  return options === field.options ? field : { ...field, options };
}

/** Adds the options and iterations that items hold and their field does not list. */
export function withUnlisted(field: KnownField, items: readonly SeenItem[], now: number): KnownField {
  const values = new Map(items.map((item) => item.values.get(idOf(field))).map((each) => [each?.value, each]));
  const options = [...values].flatMap(([id, each]) => (each?.option ? { id: String(id), look: each.option } : []));
  const listed = byId(field.iterations);
  const iterations = [...values].flatMap(([id, each]) =>
    each?.iteration && !listed.has(String(id))
      ? { ...recordOne(undefined, { id: String(id), look: each.iteration }, now), goneAt: now }
      : [],
  );
  const next = withOptions(field, options, now);
  return iterations.length > 0 ? { ...next, iterations: [...field.iterations, ...iterations] } : next;
}

/** Gives a test for whether a value was lost, not cleared, if it is now empty: a rewrite of its field renewed its id. */
export function renewalTest(field: KnownField): (value: unknown) => boolean {
  const renewed = new Set<unknown>(
    [...field.options, ...field.iterations].flatMap((each) => (isGone(each) ? [] : each.ids.slice(0, -1))),
  );
  // A name is the id of an issue field's option, which no rewrite of the project clears.
  return (value) => renewed.has(value) && !String(value).startsWith("name:");
}
