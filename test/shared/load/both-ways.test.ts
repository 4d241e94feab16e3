import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { readRecording } from "../../../server/fake/recording.js";
import { RepoTracker } from "../../../shared/load/tracker.js";
import { graphql } from "../../support/graphql.js";
import { snapshotsOf } from "../../support/made-up.js";
import { hasRecordings, recordingPath } from "../../support/recordings.js";

const names = (hasRecordings ? readdirSync(dirname(recordingPath("any"))) : [])
  .filter((file) => file.endsWith(".json.gz") && !file.includes("board"))
  .map((file) => file.replace(".json.gz", ""));

/** Set EVERY_MILESTONE=1 for all of them, which takes minutes. */
const sample = (numbers: number[]) =>
  process.env.EVERY_MILESTONE ? numbers : [numbers[0], numbers[3], numbers[numbers.length >> 1]].filter(Boolean);

describe.skipIf(!hasRecordings)("GraphQL gives the Snapshots that all of the feed's events do", () => {
  it.each(names)("for %s", async (name) => {
    const recording = await readRecording(recordingPath(name));
    const github = await startFakeGitHub([recording], { graphql });
    onTestFinished(github.close);
    const now = () => Date.parse(recording.recorded_at);
    const tracker = new RepoTracker({ repo: recording.repo.full_name, apiUrl: github.url, token: "t", fetch, now });
    await tracker.refresh();
    const expected = snapshotsOf(recording);
    // Newest first, so that each is cut from no more than was read for it.
    const newestFirst = tracker.milestones().sort((a, b) => b.createdAt.localeCompare(a.createdAt));
    for (const number of sample(newestFirst.map((each) => each.number))) {
      await tracker.readIssues(number);
      await tracker.readHistory(number);
      expect(tracker.snapshot(number), `milestone ${number}`).toEqual(expected(number));
    }
    expect(github.requests.filter(({ url }) => url.includes("issues/events?") && url.includes("&page="))).toEqual([]);
  });
});
