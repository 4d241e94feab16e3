/** "1 issue", "2 issues". */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** `1,234.5`: at most two decimals, the same in every locale. */
export function formatNumber(value: number): string {
  return String(Math.round(value * 100) / 100).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** `1 point` or `2.5 points`, from a plural that ends in s. */
export function formatAmount(value: number, plural: string): string {
  return `${formatNumber(value)} ${value === 1 ? plural.slice(0, -1) : plural}`;
}

/** `30 to 44`, in whole numbers. */
export function formatRange({ low, high }: { low: number; high: number }): string {
  const [from, to] = [low, high].map((amount) => formatNumber(Math.round(amount)));
  return from === to ? String(from) : `${from} to ${to}`;
}

/** A forecast is never certain, so its odds are not shown as 0 or 100%. */
export const formatOdds = (chance: number): string =>
  chance < 0.01 ? "Under 1%" : chance > 0.99 ? "Over 99%" : `${Math.round(chance * 100)}%`;

const MINUTE_MS = 60_000;
const LAST_SPELLABLE = Date.UTC(9999, 11, 31);

/** "2026-03-04 13:05 UTC". It is rounded up, as it names the end of a wait. */
export function spellMinute(instant: number): string {
  const minute = new Date(Math.min(Math.ceil(instant / MINUTE_MS) * MINUTE_MS, LAST_SPELLABLE));
  return `${minute.toISOString().slice(0, 16).replace("T", " ")} UTC`;
}

/** What GitHub calls the plan. */
export const planNoun = ({ id }: { id?: string }): string =>
  id ? (id === "all" ? "project" : "iteration") : "milestone";

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
