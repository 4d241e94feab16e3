import { DAY_SECONDS, dayFromNumber } from "../calendar/day.js";
import { MAX_NODES, type ProjectReader } from "./read/reader.js";
import type { SeenProject } from "./read/trim.js";
import { recordedFields } from "./record/board.js";
import { recordItem } from "./record/item.js";
import { idAndName, idOf, type KnownItem, lookOf, type ProjectState, placeOf } from "./state.js";
import { latest } from "./timeline.js";

export interface Checked {
  readonly project: SeenProject;
  /** Items that differ from their record. */
  readonly changed: readonly KnownItem[];
  /** GitHub no longer finds some item. */
  readonly isMissingAny: boolean;
}

/**
 * The check that begins each poll, for one point. The project's timestamp comes late, and an issue's close, labels or
 * assignees need not move it, so the check also compares the items that matter most with their record.
 */
export async function check(state: ProjectState, reader: ProjectReader, now: number): Promise<Checked> {
  const watched = watchedItems(state, now);
  const chosen = Object.values(state.chosen);
  const fields = recordedFields(state.fields, state.fields).filter(({ field }) => chosen.includes(idOf(field)));
  const { project, items } = await reader.check(
    watched.map(idOf),
    fields.map(({ field }) => idAndName(field)),
  );
  const sighting = { since: state.askedAt, now, projectUpdatedAt: now, fields, events: new Map() };
  const changed = watched.filter((item, index) => {
    const seen = items[index];
    return typeof seen === "object" && recordItem(item, seen, item.serial, sighting) !== item;
  });
  return { project, changed, isMissingAny: items.includes("absent") };
}

/** Those of a running iteration come first, and the open before the closed. */
function watchedItems({ fields, items }: ProjectState, now: number): KnownItem[] {
  const [yesterday = "", tomorrow = ""] = [-1, 1].map((days) => dayFromNumber(Math.floor(now / DAY_SECONDS) + days));
  const running = fields
    .filter(({ type }) => type === "iteration")
    .map((field) => {
      const iterations = field.iterations.filter(
        (each) => lookOf(each).start <= tomorrow && lookOf(each).due >= yesterday,
      );
      return { id: idOf(field), values: new Set<unknown>(iterations.flatMap(({ ids }) => ids)) };
    });
  const ranks: KnownItem[][] = [[], [], [], []];
  for (const item of items) {
    if (item.hidden || placeOf(item) !== "board") continue;
    const isRunning = running.some(({ id, values }) => values.has(latest(item.values[id] ?? [])));
    ranks[(isRunning ? 0 : 2) + ((latest(item.closed) ?? "open") === "open" ? 0 : 1)]?.push(item);
  }
  // Where there are too many, polls take turns. An irrational step keeps that even at any interval.
  const inTurn = (rank: KnownItem[]): KnownItem[] => {
    const start = Math.floor(((now * Math.SQRT2) % 1) * rank.length);
    return [...rank.slice(start, start + MAX_NODES), ...rank.slice(0, Math.min(start, MAX_NODES))];
  };
  return ranks.flatMap(inTurn).slice(0, MAX_NODES);
}
