import { DAY_SECONDS } from "../calendar/day.js";
import { BurnlineError } from "../errors.js";
import { findNamed, plainName, quoted } from "./names.js";
import { labelSizeReader, type ProjectSettings } from "./settings.js";
import {
  type FieldType,
  idOf,
  isGone,
  type KnownField,
  lookOf,
  type ProjectState,
  type Role,
  valuesOf,
} from "./state.js";

const TYPES: Record<Role, readonly FieldType[]> = {
  iteration: ["iteration"],
  size: ["number", "select"],
  status: ["select"],
};
const TYPE_WORDS: Record<Role, string> = {
  iteration: "iteration",
  size: "number or single-select",
  status: "single-select",
};

/** For each role, plain names from the most usual to the least. */
const USUAL_NAMES: Record<Role, readonly RegExp[]> = {
  iteration: [/\b(?:sprint|iteration|iteraci[oó]n|itération|cycle)s?\b/, /^/],
  size: [
    /^(?:estimat(?:e|es|ion)|size|sizing|(?:story ?)?(?:points?|pts)|sp|effort|weight)$/,
    /^(?!.*\b(?:actual|spent|remaining|left|value|priority|risk|bounty|team|cost|budget|date)\b).*\b(?:estimat\w+|size|sizing|(?:story)?points|pts|sp|effort|weight|complexity|loe|t ?shirt)\b/,
  ],
  status: [/^status$/, /\b(?:status|state|stage|column|workflow)\b/],
};

/** A field with this many times the values of another is the one that the team uses. */
const DOMINANCE = 4;
/** Values count if they were set at most this long before the latest. */
const IN_USE_SECONDS = 60 * DAY_SECONDS;

const ROLES = Object.keys(TYPES) as Role[];

/** For each role, its field or null. `problem` says what has to be set before anything can be charted. */
export type Choice = Readonly<Record<Role, KnownField | null>> & { readonly problem: BurnlineError | null };

const nameOf = (field: KnownField): string => lookOf(field).name;
const fits = (field: KnownField, role: Role): boolean => TYPES[role].includes(field.type);

/** How usual a field's name is for a role, from 0; -1 if it is not. */
const rankFor = (field: KnownField, role: Role): number =>
  fits(field, role) ? USUAL_NAMES[role].findIndex((pattern) => pattern.test(plainName(nameOf(field)))) : -1;

function namedFor(fields: readonly KnownField[], role: Role, name: string): KnownField | undefined {
  return findNamed(
    fields.filter((field) => fits(field, role)),
    name,
  );
}

/** The fields that a board has, those that are named or likely to be chosen first. */
export function byRelevance(fields: readonly KnownField[], settings: ProjectSettings): KnownField[] {
  const named = ROLES.map((role) => namedFor(fields, role, settings[`${role}Field`] ?? ""));
  const order = (field: KnownField): number =>
    named.includes(field) ? 0 : ROLES.some((role) => rankFor(field, role) >= 0) ? 1 : field.type === "number" ? 2 : 3;
  return fields.filter((field) => !isGone(field)).sort((a, b) => order(a) - order(b));
}

export function chooseFields(state: ProjectState, settings: ProjectSettings): Choice {
  const problems: { code: string; message: string }[] = [];

  function choose(role: Role): KnownField | null {
    const key = `${role}Field` as const;
    const name = settings[key];
    const present = state.fields.filter((field) => !isGone(field) && fits(field, role));
    if (name) {
      const field = namedFor(state.fields, role, name);
      const fix = present.length > 0 ? `Set ${key} to one of ${quoted(present.map(nameOf))}.` : `Remove ${key}.`;
      const message = `${state.project} has no ${TYPE_WORDS[role]} field named ${quoted([name])}. ${fix}`;
      if (!field) problems.push({ code: "field_not_found", message });
      return field ?? null;
    }
    const earlier = state.fields.find(({ ids }) => ids.includes(state.chosen[role] ?? ""));
    const candidates = candidatesFor(state, present, role, settings);
    // A field that was deleted still holds the past.
    if (candidates.length === 0) return earlier && isGone(earlier) ? earlier : null;
    if (candidates.length === 1) return candidates[0] as KnownField;
    if (earlier && candidates.includes(earlier)) return earlier;
    const message = `${state.project} has several fields that could give an item's ${role}: ${quoted(candidates.map(nameOf))}. Set ${key} to one of them.`;
    problems.push({ code: "ambiguous_field", message });
    return null;
  }

  const chosen = { iteration: choose("iteration"), size: choose("size"), status: choose("status") };
  const message = problems.map((each) => each.message).join(" ");
  return { ...chosen, problem: problems[0] ? new BurnlineError(problems[0].code, message, { status: 422 }) : null };
}

/** The choice, as `ProjectState.chosen` remembers it. */
export const idsOfChoice = (choice: Choice): ProjectState["chosen"] =>
  Object.fromEntries(ROLES.flatMap((role) => (choice[role] ? [[role, idOf(choice[role])]] : [])));

function candidatesFor(
  state: ProjectState,
  present: readonly KnownField[],
  role: Role,
  settings: ProjectSettings,
): KnownField[] {
  const isChosen = (field: KnownField): boolean => field.ids.includes(state.chosen[role] ?? "");
  // A chosen field that was renamed keeps its role.
  const rankOf = (field: KnownField): number =>
    rankFor(field, role) < 0 && isChosen(field) ? 0 : rankFor(field, role);
  const usual = present.filter((field) => rankOf(field) >= 0);
  const editTimes = usual.map((field) => state.items.flatMap((item) => valuesOf(item, field).at(-1)?.[0] ?? []));
  // GitHub's templates come with fields that a team may never fill, and a team may give one up for another.
  const since = editTimes.flat().reduce((a, b) => Math.max(a, b), 0) - IN_USE_SECONDS;
  const uses = usual.map((field, index) => ({
    field,
    count: editTimes[index]?.filter((at) => at >= since).length ?? 0,
  }));
  const used = uses.filter(({ count }) => count > 0);
  const best =
    role === "size" ? mostUsedSizes(used, labelledCount(state, since, settings)) : used.map(({ field }) => field);
  // Another choice would change days that were seen, so a size field stays until the team has given it up.
  const kept = role === "size" && best.length > 0 ? rivalsAmong(used).find(({ field }) => isChosen(field)) : undefined;
  if (kept) return [kept.field];
  const pool = best.length > 0 || role === "size" ? best : usual;
  const rank = Math.min(...pool.map(rankOf));
  return pool.filter((field) => rankOf(field) === rank);
}

interface Use {
  readonly field: KnownField;
  readonly count: number;
}

const mostOf = (uses: readonly Use[]): number => Math.max(...uses.map(({ count }) => count));
const rivalsAmong = (uses: readonly Use[]): Use[] => uses.filter(({ count }) => count * DOMINANCE > mostOf(uses));

/** None if it is labels that the team uses. */
function mostUsedSizes(uses: readonly Use[], labelled: number): KnownField[] {
  const most = mostOf(uses);
  const rivals = labelled > most * DOMINANCE ? [] : rivalsAmong(uses);
  // The templates' "Estimate" is a number and their "Size" a select. A number needs no table of sizes.
  const numbers = rivals.filter(({ field }) => field.type === "number");
  return (numbers.some(({ count }) => count * 2 >= most) ? numbers : rivals).map(({ field }) => field);
}

/** How many issues have had a size label since then. Bots label pull requests by their lines of code. */
function labelledCount({ items }: ProjectState, since: number, settings: ProjectSettings): number {
  const labels = items.flatMap(({ kind, labels }) =>
    labels.slice(-1).filter(([at]) => kind === "issue" && at >= since),
  );
  const sizeOf = labelSizeReader(settings);
  const names = new Set(labels.flatMap(([, tags]) => tags.map(([name]) => name)));
  const sizes = new Set([...names].filter((name) => sizeOf(name) !== null));
  return labels.filter(([, tags]) => tags.some(([name]) => sizes.has(name))).length;
}
