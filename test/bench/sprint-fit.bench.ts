// Fits the sprint model's three constants to recorded sprints, and scores each team on a fit to the others.
import { sprintTrialOf } from "../../shared/backtest/sprints.js";
import { SPRINT_FIT } from "../../shared/forecast/sprint-model.js";
import { buildReport } from "../../shared/report/report.js";
import { atFirstLook, farOffDates, recordedSprintCuts } from "../shared/forecast/recorded.js";
import { hasRecordings } from "../support/recordings.js";
import { AMOUNTS, gridOf, leaveEachOut, predictWith } from "./fit.js";

const GRID = gridOf({ loadPower: [0.25, 0.5, 0.75, 1], historyWeight: [1, 2, 4], spread: [0.6, 0.8, 1] });

function leavesNoneOver({ count, report }) {
  const { issues } = buildReport(count.snapshot, { ...count.view, asOf: report.milestone.due });
  const leftOver = issues.filter(({ review }) => ["open", "carriedOver"].includes(review?.outcome));
  return !report.upcoming.some(({ number }) => leftOver.some((issue) => issue.number === number));
}

if (hasRecordings) {
  const recorded = await recordedSprintCuts();
  const cuts = recorded.map((cut) => {
    const asShipped = sprintTrialOf(cut);
    const trials = GRID.map((sprint) => ({ ...asShipped, burnline: predictWith(cut, { sprint }).byDue }));
    return { team: cut.team, asShipped, trials };
  });
  leaveEachOut(cuts, GRID, SPRINT_FIT, AMOUNTS);
  const firstDays = recorded.filter(({ report }) => report.days.length === 1);
  AMOUNTS.show("in use, first days only", firstDays.map(sprintTrialOf));
  AMOUNTS.show("in use, at a project's first look", recorded.map(atFirstLook).map(sprintTrialOf));
  const { of, farOff } = farOffDates(recorded);
  const onTrack = recorded.filter(({ report }) => report.status === "on-track");
  const met = onTrack.filter(({ report, done }) => done >= report.totals.scope).length;
  const kept = onTrack.filter(leavesNoneOver).length;
  console.log(
    `On track: ${onTrack.length}. That much was done in ${met}; none of those issues was left over in ${kept}`,
  );
  console.log(`Answered: ${recorded.filter(({ report }) => report.byDue).length} of ${recorded.length}`);
  console.log(`With no more than a usual sprint left: ${farOff} of ${of} have no 85% date, or one over 90 days late`);
} else {
  console.log("Skipped: set RECORDINGS_DIR to a folder of recordings.");
}
