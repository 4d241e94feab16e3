/** "1 issue", "2 issues". */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const MINUTE_MS = 60_000;
const LAST_SPELLABLE = Date.UTC(9999, 11, 31);

/** "2026-03-04 13:05 UTC". It is rounded up, as it names the end of a wait. */
export function spellMinute(instant: number): string {
  const minute = new Date(Math.min(Math.ceil(instant / MINUTE_MS) * MINUTE_MS, LAST_SPELLABLE));
  return `${minute.toISOString().slice(0, 16).replace("T", " ")} UTC`;
}
