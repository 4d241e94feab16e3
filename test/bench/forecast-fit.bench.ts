// Fits the forecast's three constants to recorded milestones, and scores the fit on milestones that it has not seen.
import { cutMilestone, daysAhead, score, trialOf } from "../../shared/backtest/releases.js";
import { predict } from "../../shared/forecast/forecast.js";
import { FITTED } from "../../shared/forecast/model.js";
import { measureWork } from "../../shared/forecast/work.js";
import { recordedMilestones } from "../shared/forecast/recorded.js";
import { describeScore } from "../shared/forecast/score-line.js";
import { hasRecordings } from "../support/recordings.js";

const GRID = [0.55, 0.65, 0.75, 0.85, 0.95].flatMap((ageWeight) =>
  [0.3, 0.4, 0.5, 0.65, 0.8].flatMap((ageShare) =>
    [0.45, 0.6, 0.75, 0.9, 1.05].map((spread) => ({ ageWeight, ageShare, spread })),
  ),
);

/** A cut with the trial that each point of the grid gives. */
function tryGrid(snapshot, cut) {
  const { report } = cut;
  const finishedMilestones = snapshot.finishedMilestones
    .map(({ createdAt, closedAt }) => ({ created: createdAt.slice(0, 10), closed: closedAt.slice(0, 10) }))
    .filter(({ closed }) => closed <= report.today);
  const [trial, work] = [trialOf(cut), measureWork(report, {})];
  const trials = GRID.map((fitted) => {
    const { forecast } = predict(report, work, { finishedMilestones }, fitted);
    return { ...trial, burnline: daysAhead(report.today, forecast) };
  });
  return { repo: report.repo, milestone: report.milestone.url, trials };
}

function bestPoint(cuts): number {
  const losses = GRID.map(
    (_, point) =>
      score(
        cuts.map(({ trials }) => trials[point]),
        "burnline",
      ).loss,
  );
  return losses.indexOf(Math.min(...losses));
}

function show(name: string, trials) {
  console.log(describeScore(name, trials.length, score(trials, "burnline"), score(trials, "textbook")));
}

if (hasRecordings) {
  const cuts = (await recordedMilestones()).flatMap(({ snapshot, view }) =>
    cutMilestone(snapshot, view).map((cut) => tryGrid(snapshot, cut)),
  );
  const heldOut = (key: string, tested = cuts) =>
    tested.map((cut) => cut.trials[bestPoint(cuts.filter((other) => other[key] !== cut[key]))]);
  const best = bestPoint(cuts);
  console.log(`Best of ${GRID.length}: ${JSON.stringify(GRID[best])}\nIn use:      ${JSON.stringify(FITTED)}`);
  show(
    "best, fitted to all",
    cuts.map(({ trials }) => trials[best]),
  );
  show("each milestone held out", heldOut("milestone"));
  show("each repository held out", heldOut("repo"));
  for (const repo of new Set(cuts.map((cut) => cut.repo)))
    show(
      `  ${repo}`,
      heldOut(
        "repo",
        cuts.filter((cut) => cut.repo === repo),
      ),
    );
} else {
  console.log("Skipped: set RECORDINGS_DIR to a folder of recordings.");
}
