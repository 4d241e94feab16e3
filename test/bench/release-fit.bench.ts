// Fits the release model's three constants to recorded releases, and scores each repository on a fit to the others.
import { daysAhead, trialOf } from "../../shared/backtest/releases.js";
import { RELEASE_FIT } from "../../shared/forecast/release-model.js";
import { recordedReleaseCuts } from "../shared/forecast/recorded.js";
import { hasRecordings } from "../support/recordings.js";
import { DATES, gridOf, leaveEachOut, predictWith } from "./fit.js";

const GRID = gridOf({
  ageWeight: [0.6, 0.7, 0.8, 0.9],
  ageShare: [0.2, 0.27, 0.36, 0.48, 0.64],
  spread: [0.6, 0.75, 0.9, 1.05],
});
const TENTHS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

if (hasRecordings) {
  const cuts = (await recordedReleaseCuts()).map((cut) => {
    const asShipped = trialOf(cut);
    const datesWith = (release) => daysAhead(cut.report.today, predictWith(cut, { release }).forecast);
    return { team: cut.team, asShipped, trials: GRID.map((point) => ({ ...asShipped, burnline: datesWith(point) })) };
  });
  leaveEachOut(cuts, GRID, RELEASE_FIT, DATES);
  for (const [name, shares] of Object.entries({ "every tenth": TENTHS, "25% only": [0.25], "90% only": [0.9] }))
    DATES.show(`in use, cut at ${name}`, (await recordedReleaseCuts(shares)).map(trialOf));
} else {
  console.log("Skipped: set RECORDINGS_DIR to a folder of recordings.");
}
