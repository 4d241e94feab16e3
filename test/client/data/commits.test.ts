import { afterEach, expect, test } from "vitest";
import { loadCommits } from "../../../client/data/commits.js";
import { type FakeGitHub, startFakeGitHub } from "../../../server/fake/github.js";
import { sprint } from "../../shared/chart/samples.js";

let github: FakeGitHub;
afterEach(() => github.close());

async function load(dates: string[], timeZone = "UTC") {
  const made = sprint();
  const commits = dates.map((date) => ({ date, author: { login: "ada", id: 1 } }));
  github = await startFakeGitHub([{ ...made.repo.toRecording(), commits }]);
  return loadCommits({ repo: "acme/app", apiUrl: github.url, fetch, report: made.report({ timeZone }) });
}

test("commits are read over all pages, and put on the days of the Report's zone", async () => {
  const commits = await load(
    ["2026-02-20T12:00:00Z", ...Array(150).fill("2026-03-04T01:00:00Z")],
    "America/Los_Angeles",
  );
  expect(commits).toEqual(Array(150).fill({ date: "2026-03-03", author: "ada" }));
});

test("more commits than the chart reads is an error, not a chart of some", async () => {
  await expect(load(Array(3001).fill("2026-03-04T01:00:00Z"))).rejects.toThrow(/more commits.*3000.*later start/);
});
