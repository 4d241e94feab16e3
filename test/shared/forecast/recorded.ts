import { readRecording } from "../../../server/fake/recording.js";
import { cutMilestone } from "../../../shared/backtest/releases.js";
import { cutSprint } from "../../../shared/backtest/sprints.js";
import { countSnapshot } from "../../../shared/count/count.js";
import { reviewIssue } from "../../../shared/count/review.js";
import { buildReport } from "../../../shared/report/report.js";
import { DEFAULT_VIEW, type View } from "../../../shared/view/view.js";
import { snapshotsOf } from "../../support/made-up.js";
import { recordingPath } from "../../support/recordings.js";

/** The bitcoin projects put pull requests in their milestones, and Compass sizes few of its issues. */
const SETTINGS = {
  "bitcoin-bitcoin": { pullRequests: true },
  "bitcoin-core-secp256k1": { pullRequests: true },
  "mongodb-js-compass": { unit: "issues" },
};

const BOTH = ["TokTok-c-toxcore", "ckan-ckan"];
const WITH_RELEASES = ["bitcoin-bitcoin", "bitcoin-core-secp256k1", "jquery-jquery-ui", ...BOTH];
const WITH_SPRINTS = ["mongodb-js-compass", "spring-projects-spring-xd", "apache-mesos", "mulesoft-mule", ...BOTH];

/** A real recording's Snapshots by number, with the view to count them in. */
export async function recorded(name: string) {
  const recording = await readRecording(recordingPath(name));
  const view: View = { ...DEFAULT_VIEW, ...SETTINGS[name] };
  const closed = recording.milestones.filter(({ state }) => state === "closed").map(({ number }) => number);
  return { view, closed, snapshot: snapshotsOf(recording) };
}

async function cutsOf(names: string[], cut) {
  const cuts = [];
  for (const team of names) {
    const { view, closed, snapshot } = await recorded(team);
    for (const number of closed) cuts.push(...cut(snapshot(number), view).map((each) => ({ ...each, team })));
  }
  return cuts;
}

/** The back-test's cuts of every recorded sprint, each with the name of its team. */
export const recordedSprintCuts = () => cutsOf(WITH_SPRINTS, cutSprint);

/** A cut as a project's first look would have it: the earlier sprints hold only what stayed in them. */
export function atFirstLook(cut) {
  const { snapshot, earlier, span, view } = cut.count;
  const stayed = ({ traces, times }) =>
    traces.filter((trace) => ["done", "open"].includes(reviewIssue(trace, times)?.outcome)).map(({ issue }) => issue);
  const firstLook = {
    ...snapshot,
    earlier: earlier.map((sprint) => ({ ...sprint.plan, issues: stayed(sprint) })),
    history: { ...snapshot.history, recordedFrom: new Date(span.cutoff).toISOString() },
  };
  return { ...cut, report: buildReport(firstLook, view) };
}

/** The same for releases. */
export const recordedReleaseCuts = (shares?: number[]) =>
  cutsOf(WITH_RELEASES, (snapshot, view) =>
    cutMilestone(snapshot, view, shares)
      .filter(({ report }) => report.milestone.kind === "release")
      .map((cut) => {
        const then = { ...view, unit: "issues", asOf: cut.report.today };
        return { ...cut, count: countSnapshot(snapshot, then, Date.parse(snapshot.fetchedAt)) };
      }),
  );

/** Of the sprint cuts with no more left than the team usually does, those with no 85% date or one over 90 days late. */
export function farOffDates(cuts) {
  const usual = cuts.map(({ report }) => report).filter((each) => each.totals.remaining <= each.velocity.usual?.likely);
  return { of: usual.length, farOff: usual.filter(({ daysLate }) => daysLate === null || daysLate > 90).length };
}
