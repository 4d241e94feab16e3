import { describe, expect, it } from "vitest";
import { demoRecordings } from "../../../server/fake/demo/index.js";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { type Recording, readRecording } from "../../../server/fake/recording.js";
import { loadSnapshot } from "../../../shared/load/load-snapshot.js";
import { buildReport } from "../../../shared/report/report.js";
import { hasRecordings, recordingPath } from "../../support/recordings.js";

/** The recording as it would have been made at an earlier moment: later events are undone, newest first. */
function windBack(recording: Recording, moment: string): Recording {
  const { repo, milestones, issues, events } = structuredClone(recording);
  const existed = ({ created_at }) => created_at <= moment;
  // Events bear the title of their day, which a member's last join gives away.
  const lastJoins = new Map(
    events.filter(({ event }) => event === "milestoned").map((join) => [join.issue, join.milestone.title]),
  );
  const numbers = new Map([
    ...issues.filter(({ milestone }) => milestone).map(({ number, milestone }) => [lastJoins.get(number), milestone]),
    ...milestones.map(({ title, number }) => [title, number]),
  ]);
  const numberOf = ({ title }) => numbers.get(title);
  const without = (list, key, item) => list.filter((each) => each[key] !== item[key]);
  for (const event of events.filter((each) => !existed(each)).reverse()) {
    const issue = issues.find(({ number }) => number === event.issue);
    const unmerged = issue.pull_request && { merged_at: null };
    const undo = {
      closed: () => ({ state: "open", closed_at: null, state_reason: null, pull_request: unmerged }),
      reopened: () => {
        const close = events.findLast((each) => each.issue === event.issue && each.event === "closed" && existed(each));
        return { state: "closed", closed_at: close?.created_at, state_reason: close?.state_reason ?? null };
      },
      milestoned: () => (issue.milestone === numberOf(event.milestone) ? { milestone: null } : {}),
      demilestoned: () => ({ milestone: numberOf(event.milestone) }),
      labeled: () => ({ labels: without(issue.labels, "name", event.label) }),
      unlabeled: () => ({ labels: [...issue.labels, event.label] }),
      assigned: () => ({ assignees: without(issue.assignees, "login", event.assignee) }),
      unassigned: () => ({ assignees: [...issue.assignees, event.assignee] }),
    };
    Object.assign(issue, undo[event.event]?.());
  }
  return {
    recorded_at: moment,
    repo,
    milestones: milestones
      .filter(existed)
      .map(({ open_issues, closed_issues, ...milestone }) =>
        milestone.closed_at > moment ? { ...milestone, state: "open", closed_at: null } : milestone,
      ),
    issues: issues.filter(existed),
    events: events.filter(existed),
  };
}

async function load(recording: Recording, milestone: number) {
  const github = await startFakeGitHub([recording]);
  const source = { repo: recording.repo.full_name, milestone, fetch, now: recording.recorded_at, apiUrl: github.url };
  return loadSnapshot(source).finally(() => github.close());
}

async function expectNoLookAhead(recording: Recording, milestone: number, moments: string[], settings = {}) {
  const whole = await load(recording, milestone);
  for (const asOf of moments) {
    const then = buildReport(await load(windBack(recording, asOf), milestone), settings);
    expect(then.forecast.p85).not.toBeNull();
    expect({ ...buildReport(whole, { ...settings, asOf }), fetchedAt: then.fetchedAt }).toEqual(then);
  }
}

describe("removing everything after asOf changes nothing", () => {
  const [shop] = demoRecordings(Date.parse("2026-06-30T15:00:00Z"));

  it("in a milestone whose scope later moves in every way", async () => {
    const moments = ["2026-05-21T20:00:00Z", "2026-06-03T12:00:00Z", "2026-06-13T08:00:00Z", "2026-06-22T23:59:59Z"];
    await expectNoLookAhead(shop, 4, moments, { timeZone: "America/New_York" });
  });

  it("in a milestone that has closed since, as have later ones", async () => {
    await expectNoLookAhead(shop, 2, ["2026-03-02T12:00:00Z", "2026-03-25T12:00:00Z"]);
  });

  it.skipIf(!hasRecordings).each([
    ["bitcoin-core-secp256k1", 4, ["2023-08-01T12:00:00Z"]],
    ["bitcoin-bitcoin", 37, ["2019-06-01T12:00:00Z"]],
  ])("in %s, milestone %d", async (name, milestone, moments) => {
    await expectNoLookAhead(await readRecording(recordingPath(name)), milestone, moments, { pullRequests: true });
  });
});
