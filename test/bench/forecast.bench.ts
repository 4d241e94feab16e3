// How fast the forecast is, and how it does on simulated teams, each beside the textbook Monte Carlo.
import { cutMilestone, trialOf } from "../../shared/backtest/releases.js";
import { textbookDays } from "../../shared/backtest/textbook.js";
import { buildBurndown } from "../../shared/count/burndown.js";
import { countSnapshot } from "../../shared/count/count.js";
import { outlookOf } from "../../shared/forecast/outlook.js";
import { DEFAULT_VIEW } from "../../shared/view/view.js";
import { did, lastSprint } from "../shared/forecast/sprint-team.js";
import { simulateSprints, storySnapshot, TEAMS, weekdays } from "../shared/forecast/teams.js";
import { DATES } from "./fit.js";
import { median } from "./median.js";

const FRAME_MS = 1000 / 60;

const medianMs = (work: () => unknown): number =>
  median(
    Array.from({ length: 101 }, () => {
      const start = performance.now();
      work();
      return performance.now() - start;
    }),
  );

const sprint = lastSprint({ sprints: Array(13).fill(did(120, 60)) }, "2026-03-05T12:00:00Z");
const release = (backlog: number, days: number, due: string) =>
  storySnapshot({ backlog, due, days: weekdays(days, (day) => ({ close: day % 5 })) });

console.log("Time for the whole outlook (amounts, dates, cut, heat), median of 101");
for (const [name, snapshot, settings] of [
  ["13 sprints of 60 issues", sprint, {}],
  ["one label of the same", sprint, { label: "issue-30" }],
  ["6 weeks, 120 issues", release(120, 42, "2026-05-01"), {}],
  ["3 years, 3,000 issues", release(3000, 1095, "2029-06-01"), {}],
] as const) {
  const count = countSnapshot(snapshot, { ...DEFAULT_VIEW, ...settings }, Date.parse(snapshot.fetchedAt));
  const burndown = buildBurndown(count, () => []);
  const ours = medianMs(() => outlookOf(count, burndown));
  const theirs = medianMs(() => textbookDays(burndown.days, [0.5, 0.85, 0.95]));
  const ratios = `${(ours / FRAME_MS).toFixed(2)} of a frame, ${(ours / theirs).toFixed(2)} of the textbook's 1,000 trials`;
  console.log(`  ${name.padEnd(24)} ${ours.toFixed(2)} ms: ${ratios}`);
}

console.log("Simulated teams that run until nothing is left, 300 milestones of each kind");
for (const [name, kind] of Object.entries(TEAMS)) {
  const cuts = simulateSprints(kind, 300, 2).flatMap((snapshot) => cutMilestone(snapshot, DEFAULT_VIEW));
  DATES.show(name, cuts.map(trialOf));
}
