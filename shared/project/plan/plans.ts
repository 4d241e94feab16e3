import { DAY_SECONDS, dayNumber } from "../../calendar/day.js";
import type { MilestoneSummary } from "../../snapshot/types.js";
import type { Choice } from "../choose-fields.js";
import type { ProjectSettings } from "../settings.js";
import { idOf, isGone, lookOf, type ProjectState } from "../state.js";
import { derive, latest, type Timeline, valueAt } from "../timeline.js";
import { type Course, courseReader, endOf, type Iteration } from "./course.js";
import { type Status, statusesOf } from "./statuses.js";

/** The id of the plan that is the whole project. */
export const ALL = "all";

/** Nobody closes an iteration. It counts as closed once it has ended and holds no open work, or this long after. */
const TIDYING_SECONDS = 14 * DAY_SECONDS;

/** An iteration, or the whole project, with every item that was ever in it. */
export interface ProjectPlan {
  readonly summary: MilestoneSummary & { readonly id: string };
  /** Null for the whole project. */
  readonly iteration: Iteration | null;
  readonly courses: readonly Course[];
  /** It was deleted before its end. */
  readonly isCancelled: boolean;
}

/** A record, read with one set of settings. */
export interface Plans {
  readonly choice: Choice;
  readonly statuses: readonly Status[];
  /** Oldest first. */
  readonly iterations: readonly ProjectPlan[];
  readonly all: ProjectPlan;
}

export const spellSecond = (second: number): string => new Date(second * 1000).toISOString();

/** When an item was in an iteration, or with null in the project. */
export function membership({ counts, iteration: held }: Course, iteration: Iteration | null): Timeline<boolean> {
  return iteration ? derive([held], (at) => valueAt(held, at) === iteration.ids[0]) : counts;
}

export function plansOf(state: ProjectState, choice: Choice, settings: ProjectSettings): Plans {
  const statuses = statusesOf(choice.status, settings);
  const courses = state.items.map(courseReader(choice, statuses, state.recordedFrom));
  const members = new Map<string | null, Course[]>(
    choice.iteration?.iterations.map(({ ids }) => [ids[0] as string, []]),
  );
  for (const course of courses)
    for (const id of new Set(course.iteration.map(([, each]) => each))) members.get(id)?.push(course);

  const iterations = (choice.iteration?.iterations ?? [])
    .map((iteration) => {
      const own = members.get(iteration.ids[0] as string) ?? [];
      const isHeld = own.some((course) => latest(course.iteration) === iteration.ids[0]);
      // A field need not list every iteration that its items hold.
      const deletedAt = isHeld ? Infinity : (iteration.goneAt ?? Infinity);
      return { iteration, own, deletedAt, look: lookOf(iteration) };
    })
    // A deleted iteration stays if it ran, as nothing else remembers it.
    .filter(
      ({ own, deletedAt, look }) =>
        deletedAt === Infinity || (own.length > 0 && deletedAt >= dayNumber(look.start) * DAY_SECONDS),
    )
    .sort(
      (a, b) => a.look.start.localeCompare(b.look.start) || Number(isGone(b.iteration)) - Number(isGone(a.iteration)),
    )
    .map(({ iteration, own, deletedAt, look }, index): ProjectPlan => {
      const closedAt = Math.min(closingOf(iteration, own), deletedAt);
      const isClosed = closedAt <= state.checkedAt;
      const former = iteration.looks.slice(0, -1).map(([, { name, start, due }], at) => ({
        until: spellSecond(iteration.looks[at + 1]?.[0] ?? 0),
        title: name,
        start,
        due,
      }));
      const summary = {
        number: index + 1,
        id: idOf(iteration),
        title: look.name,
        state: isClosed ? ("closed" as const) : ("open" as const),
        url: state.url,
        createdAt: spellSecond(Math.min(iteration.looks[0]?.[0] ?? 0, (dayNumber(look.start) - 1) * DAY_SECONDS)),
        closedAt: isClosed ? spellSecond(closedAt) : null,
        start: look.start,
        due: look.due,
        ...(former.length > 0 && { former }),
        ...countsOf(own, iteration),
      };
      return { summary, iteration, courses: own, isCancelled: deletedAt < endOf(look) };
    });

  const createdAt = state.items.reduce(
    (first, { place }) => Math.min(first, place[0]?.[0] ?? first),
    state.recordedFrom,
  );
  const summary = {
    number: iterations.length + 1,
    id: ALL,
    title: state.title,
    state: "open" as const,
    url: state.url,
    createdAt: spellSecond(createdAt),
    closedAt: null,
    start: null,
    due: null,
    ...countsOf(courses, null),
  };
  return { choice, statuses, iterations, all: { summary, iteration: null, courses, isCancelled: false } };
}

function countsOf(
  courses: readonly Course[],
  iteration: Iteration | null,
): Pick<MilestoneSummary, "openItems" | "closedItems"> {
  const members = courses.filter((course) =>
    iteration ? latest(course.iteration) === iteration.ids[0] : latest(course.counts),
  );
  const openItems = members.filter(({ state }) => (latest(state) ?? "open") === "open").length;
  return { openItems, closedItems: members.length - openItems };
}

/** The epoch second from which an iteration counts as closed, if nothing more changes. */
function closingOf(iteration: Iteration, courses: readonly Course[]): number {
  const lastSecond = endOf(lookOf(iteration)) - 1;
  const settled = courses.map((course) => {
    const member = membership(course, iteration);
    const isOpen = derive(
      [member, course.state],
      (at) => valueAt(member, at) === true && (valueAt(course.state, at) ?? "open") === "open",
    );
    // Work that is reopened after the end does not reopen the iteration.
    return valueAt(isOpen, lastSecond) ? (isOpen.find(([at]) => at > lastSecond)?.[0] ?? Infinity) : lastSecond;
  });
  return Math.min(
    settled.reduce((a, b) => Math.max(a, b), lastSecond),
    lastSecond + TIDYING_SECONDS,
  );
}
