// A Report for a very large milestone, beside JSON.parse of the recording that it comes from.
import { FakeRepo } from "../../server/fake/repo.js";
import { buildReport } from "../../shared/report/report.js";
import { emptyRecording, snapshotOf } from "../support/made-up.js";
import { median } from "./median.js";

const ROUNDS = 15;
const THREE_YEARS_MS = 3 * 365 * 86_400_000;
const SIZES = [1, 2, 3, 5, 8];

/** Ten events an issue, spread over three years. */
function largeRecording(issues: number) {
  const first = Date.parse("2023-01-02T00:00:00Z");
  let now = first;
  const repo = new FakeRepo(emptyRecording(), () => now);
  repo.addMilestone("v1", { due: "2026-03-01" });
  for (let index = 0; index < issues; index++) {
    const born = first + (index / issues) * THREE_YEARS_MS * 0.96;
    const [before, after] = [index, index + 1].map((turn) => `size ${SIZES[turn % SIZES.length]}`) as [string, string];
    const login = `person-${index % 40}`;
    now = born;
    const issue = repo.addIssue({ title: `Issue ${index}`, milestone: 1, labels: [before, `area-${index % 30}`] });
    const steps = [
      () => repo.assign(issue, login),
      () => repo.unlabel(issue, before),
      () => repo.label(issue, after),
      () => repo.close(issue),
      () => repo.reopen(issue),
      () => repo.unassign(issue, login),
      () =>
        index % 10 === 0 ? repo.move(issue, null) : index % 10 === 1 ? repo.assign(issue, login) : repo.close(issue),
    ];
    for (const step of steps) {
      now += (1 + (index % 6)) * 86_400_000;
      step();
    }
  }
  now = first + THREE_YEARS_MS;
  return repo.toRecording();
}

const cases = [1000, 10_000].map((issues) => {
  const recording = largeRecording(issues);
  const [text, snapshot] = [JSON.stringify(recording), snapshotOf(recording, 1)];
  const runs = {
    parse: () => JSON.parse(text),
    report: () => buildReport(snapshot, { timeZone: "America/New_York" }),
  };
  return { issues, events: recording.events.length, runs, times: { parse: [] as number[], report: [] as number[] } };
});

for (let round = 0; round < ROUNDS; round++) {
  for (const { runs, times } of cases) {
    for (const name of ["parse", "report"] as const) {
      const started = performance.now();
      runs[name]();
      times[name].push(performance.now() - started);
    }
  }
}

const rows = cases.map(({ issues, events, times }) => ({
  issues,
  events,
  parse: median(times.parse),
  report: median(times.report),
}));
for (const { issues, events, parse, report } of rows) {
  console.log(
    `${issues} issues, ${events} events: Report ${report.toFixed(1)} ms, JSON.parse ${parse.toFixed(1)} ms, ratio ${(report / parse).toFixed(2)}`,
  );
}
console.log(
  `Ten times the size takes ${(rows[1].report / rows[0].report).toFixed(1)} times as long (medians of ${ROUNDS}).`,
);
