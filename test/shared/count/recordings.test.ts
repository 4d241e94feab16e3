import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type FakeGitHub, startFakeGitHub } from "../../../server/fake/github.js";
import { readRecording } from "../../../server/fake/recording.js";
import { buildReport, loadSnapshot } from "../../../shared/index.js";
import { RepoTracker } from "../../../shared/load/tracker.js";
import { hasRecordings, RECORDINGS, recordingPath } from "../../support/recordings.js";

describe.skipIf(!hasRecordings)("recordings of real repositories", () => {
  let github: FakeGitHub;
  const recordings = new Map();

  beforeAll(async () => {
    for (const name of RECORDINGS) recordings.set(name, await readRecording(recordingPath(name)));
    github = await startFakeGitHub([...recordings.values()]);
  });
  afterAll(() => github.close());

  const source = (name: string) => {
    const { repo, recorded_at } = recordings.get(name);
    return { repo: repo.full_name, apiUrl: github.url, fetch, now: () => Date.parse(recorded_at) };
  };

  it.each([
    [37, "2019-06-01", [59, 39, 20]],
    [37, "2019-09-14", [117, 91, 26]],
    [31, "2017-10-01", [23, 17, 6]],
  ])("bitcoin's milestone %i on %s has scope, done and remaining %j", async (milestone, date, expected) => {
    const snapshot = await loadSnapshot({ ...source("bitcoin-bitcoin"), milestone });
    const day = buildReport(snapshot, { pullRequests: true }).days.find((row) => row.date === date);
    expect([day?.scope, day?.done, day?.remaining]).toEqual(expected);
  });

  it("matches all 313 sightings of secp256k1's open issues", async () => {
    const seen = JSON.parse(readFileSync(recordingPath("bitcoin-core-secp256k1", "seen.json"), "utf8"));
    const snapshots = new Map();
    const replayed = [];
    for (const { at, milestone } of seen) {
      if (!snapshots.has(milestone)) {
        snapshots.set(milestone, await loadSnapshot({ ...source("bitcoin-core-secp256k1"), milestone }));
      }
      const { days } = buildReport(snapshots.get(milestone), { asOf: at });
      replayed.push({ at, milestone, open_issues: days.at(-1)?.remaining });
    }
    expect(replayed).toHaveLength(313);
    expect(replayed).toEqual(seen);
  });

  it.each(RECORDINGS)("gives every milestone of %s a report that agrees with its issue list", async (name) => {
    const tracker = new RepoTracker(source(name));
    await tracker.refresh();
    expect(tracker.milestones()).toHaveLength(recordings.get(name).milestones.length);
    for (const { number, state } of tracker.milestones()) {
      await tracker.readIssues(number);
      await tracker.readHistory(number);
      const report = buildReport(tracker.snapshot(number), { pullRequests: true });
      const open = recordings.get(name).issues.filter((issue) => issue.milestone === number && issue.state === "open");
      expect(report.upcoming.map((issue) => issue.number)).toEqual(
        open.map((issue) => issue.number).sort((a, b) => a - b),
      );
      if (state === "open") expect(report.days.at(-1)?.remaining).toBe(open.length);
      expect(report.days.filter((day) => !(day.done >= 0 && day.remaining >= 0))).toEqual([]);
    }
  });
});
