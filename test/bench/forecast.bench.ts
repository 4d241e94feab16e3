// How well and how fast the forecast works, each beside the textbook Monte Carlo.
import { cutMilestone, score, trialOf } from "../../shared/backtest/releases.js";
import { textbookDays } from "../../shared/backtest/textbook.js";
import { addOutlook } from "../../shared/forecast/outlook.js";
import { buildReport } from "../../shared/report/report.js";
import { DEFAULT_VIEW } from "../../shared/view/view.js";
import { recordedMilestones } from "../shared/forecast/recorded.js";
import { describeScore } from "../shared/forecast/score-line.js";
import { simulateSprints, storySnapshot, TEAMS, weekdays } from "../shared/forecast/teams.js";
import { hasRecordings } from "../support/recordings.js";

const TENTHS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
const FRAME_MS = 1000 / 60;

function compare(name: string, cuts) {
  const trials = cuts.map(trialOf);
  console.log(describeScore(name, trials.length, score(trials, "burnline"), score(trials, "textbook")));
}

function medianMs(work: () => unknown): number {
  const times = Array.from({ length: 101 }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[50];
}

console.log("Time for the whole outlook (dates, cut, heat), median of 101");
for (const [name, backlog, days] of [
  ["6 weeks, 120 issues", 120, 42],
  ["3 years, 3,000 issues", 3000, 1095],
] as const) {
  const story = { backlog, days: weekdays(days, (day) => ({ close: day % 5 })) };
  const report = buildReport(storySnapshot(story), { due: days > 99 ? "2029-06-01" : "2026-05-01" });
  const ours = medianMs(() => addOutlook(report, { finishedMilestones: [] }));
  const theirs = medianMs(() => textbookDays(report.days, [0.5, 0.85, 0.95]));
  const ratios = `${(ours / FRAME_MS).toFixed(2)} of a frame, ${(ours / theirs).toFixed(2)} of the textbook's 1,000 trials`;
  console.log(`  ${name.padEnd(24)} ${ours.toFixed(2)} ms: ${ratios}`);
}

console.log("Simulated sprints, 300 of each kind");
for (const [name, kind] of Object.entries(TEAMS)) {
  compare(
    name,
    simulateSprints(kind, 300, 2).flatMap((snapshot) => cutMilestone(snapshot, DEFAULT_VIEW)),
  );
}

if (hasRecordings) {
  console.log("Recorded milestones (the constants were fitted to these; forecast-fit holds some out)");
  const milestones = await recordedMilestones();
  const cutAt = (shares?: number[]) => milestones.flatMap(({ snapshot, view }) => cutMilestone(snapshot, view, shares));
  compare("the back-test", cutAt());
  compare("cut at every tenth", cutAt(TENTHS));
  const otherWay = milestones.flatMap(({ snapshot, view }) =>
    cutMilestone(snapshot, { ...view, pullRequests: !view.pullRequests }),
  );
  compare("pull requests the other way", otherWay);
  for (const share of [0.25, 0.5, 0.75, 0.9]) compare(`cut at ${share * 100}% only`, cutAt([share]));
} else {
  console.log("Recorded milestones are skipped: set RECORDINGS_DIR to a folder of recordings.");
}
