import * as z from "zod";

const [text, number, flag, day] = [z.string(), z.number(), z.boolean(), z.iso.date()];
const numbers = (...names: string[]) => Object.fromEntries(names.map((name) => [name, number]));
/** An empty list would check nothing of its rows. */
const rows = (shape: z.ZodRawShape) => z.array(z.object(shape)).nonempty();

const issues = rows({
  repo: text,
  number,
  title: text,
  url: text,
  size: number.nullable(),
  labels: z.array(text),
  assignees: z.array(text),
  state: z.enum(["open", "done", "dropped", "removed"]),
  pullRequest: flag,
  parent: number.nullable(),
});

/** The released fields of a Report and their types, for the stored recording's open milestone. More are allowed. */
export const releasedReport = z.object({
  repo: text,
  milestone: z.object({ number, title: text, state: text, start: day, due: day, closed: day.nullable(), url: text }),
  timeZone: text,
  offDays: z.array(number),
  holidays: z.array(text),
  unit: text,
  today: day,
  fetchedAt: z.iso.datetime(),
  stale: flag,
  days: rows({
    date: day,
    working: flag,
    heat: z.enum(["stuck", "normal", "hot"]),
    ...numbers("scope", "done", "remaining", "assigned", "dropped", "velocity", "added", "removed"),
  }),
  ideal: rows({ date: day, remaining: number }),
  workingDaysLeft: number,
  totals: z.object(numbers("scope", "done", "remaining", "open", "closed")),
  people: rows({ login: text.nullable(), avatarUrl: text.nullable(), ...numbers("open", "closed", "percent") }),
  issues,
  upcoming: issues,
  closedToday: issues,
  labels: rows({ name: text, color: text, size: number.nullable() }),
  changes: rows({ date: day, repo: text, issue: number, kind: text, delta: number }),
  closes: rows({ date: day, repo: text, issue: number, amount: number, assignees: z.array(text) }),
  history: z.object({ complete: flag, loading: flag, progress: number }),
  warnings: rows({ code: text, message: text }),
  status: z.enum(["done", "on-track", "at-risk", "late", "unknown"]),
  verdict: text,
  forecast: z.object({ p50: day, p85: day, p95: day, onTime: number }),
  forecastNote: z.object({ code: text, message: text }).nullable(),
  finished: day.nullable(),
  daysLate: number,
  workingDaysLate: number,
  pace: z.object(numbers("soFar", "needed")),
  cut: number.nullable(),
});

/** What was counted, which must stay the same. Forecasts, the ideal line, heat and sentences may improve. */
export function countsOf(report) {
  const { repo, milestone, timeZone, offDays, holidays, unit, today, workingDaysLeft, totals, history } = report;
  const { people, issues, upcoming, closedToday, labels, changes, closes } = report;
  return {
    ...{ repo, milestone, timeZone, offDays, holidays, unit, today, workingDaysLeft, totals, history },
    ...{ people, issues, upcoming, closedToday, labels, changes, closes },
    days: report.days.map(({ heat: _, ...counts }) => counts),
  };
}
