import type { Burndown, BurndownDay } from "../report/types.js";
import type { Past } from "./types.js";

/**
 * A burndown measured in issues of typical size, so that points and issues need only one model.
 * An issue that weighs nothing still has to be closed, so here it counts as a typical one.
 */
export interface Work {
  /** A typical issue, in the Report's unit. */
  readonly typical: number;
  readonly left: number;
  readonly days: readonly WorkDay[];
}

export interface WorkDay {
  /** How much working time the day has had: 1, 0 for a day off, or a part for today. */
  time: number;
  /** Less what was reopened. */
  closed: number;
  /** Less what was removed. */
  joined: number;
}

export function sum<Item>(items: readonly Item[], amount: (item: Item) => number): number {
  return items.reduce((total, item) => total + amount(item), 0);
}

export function measureWork(
  { days, closes, totals, upcoming, unit, today }: Burndown,
  { todayElapsed = 1, planningDays = [] }: Partial<Past>,
): Work {
  const planned = ({ date, added }: BurndownDay): number => (planningDays.includes(date) ? added : 0);
  const weighed = closes.filter(({ amount }) => amount > 0);
  const typical = sum(weighed, ({ amount }) => amount) / weighed.length || totals.remaining / totals.open || 1;
  const unsizedWeigh = unit === "issues" || totals.remaining > sum(upcoming, ({ size }) => size ?? 0) + 1e-6;
  const weightless =
    unit === "issues" ? 0 : upcoming.filter(({ size }) => size === 0 || (size === null && !unsizedWeigh)).length;
  const weightlessCloses = new Map<string, number>();
  for (const { date, amount } of closes)
    if (amount === 0) weightlessCloses.set(date, (weightlessCloses.get(date) ?? 0) + 1);

  return {
    typical,
    left: totals.remaining / typical + weightless,
    days: days.map((day, row) => ({
      time: day.working ? (day.date === today ? todayElapsed : 1) : 0,
      closed: day.velocity / typical + (weightlessCloses.get(day.date) ?? 0),
      joined: (day.added - day.removed - planned(day) + (row === 0 ? sum(days, planned) : 0)) / typical,
    })),
  };
}
