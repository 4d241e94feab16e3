const totals = (scope: number, done: number) => ({ totals: { scope, done } });

/** Each view key, by its dashed name: a value, and what that does to the stored recording's Report (15 of 33 done).
 * Some need other keys beside them. */
export const VIEW_KEYS: [name: string, value: string, effect: object, others?: Record<string, string>][] = [
  ["time-zone", "Asia/Tokyo", { timeZone: "Asia/Tokyo", today: "2026-03-14" }],
  ["off-days", "fri,sat", { offDays: [5, 6] }],
  ["holidays", "2026-03-09..2026-03-10", { holidays: ["2026-03-09..2026-03-10"] }],
  ["unit", "issues", totals(10, 6)],
  ["size-label", "^size (\\d)$", totals(17, 15)],
  ["sizes", "M:10", totals(40, 15)],
  // With no size for M, issue 10 is unsized. Issue 11 is not, as its sub-issue has a size.
  ["unsized", "4", totals(34, 15), { sizes: "S:2" }],
  ["pull-requests", "true", totals(34, 15)],
  ["done-labels", "shipped", totals(33, 18)],
  // The ideal line itself is not pinned; the test of the element shows that this key moves it.
  ["ideal", "planned", totals(33, 15)],
  ["start", "2026-03-04", { milestone: { start: "2026-03-04" } }],
  ["due", "2026-04-24", { milestone: { due: "2026-04-24" } }],
  ["as-of", "2026-03-06", { today: "2026-03-06", ...totals(30, 6) }],
  ["assignee", "ann", totals(16, 3)],
  ["label", "bug", totals(3, 3)],
];

export const camelCase = (name: string) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
