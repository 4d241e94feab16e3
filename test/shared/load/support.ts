import { onTestFinished } from "vitest";
import { type FakeGitHubOptions, startFakeGitHub } from "../../../server/fake/github.js";
import { RepoTracker } from "../../../shared/load/tracker.js";
import { buildReport } from "../../../shared/report/report.js";

export const FEED = /issues\/events/;
export const QUERY = /graphql$/;

export function chatter(repo, count: number, issue = 1) {
  for (let index = 0; index < count; index++) repo.addEvent(issue, { event: "mentioned" });
}

/** Serves a made-up project, with a tracker for its milestone 1. `wrap` puts something between the two. */
export async function track(p, options: FakeGitHubOptions = {}, wrap = (send) => send) {
  const github = await startFakeGitHub([p.repo.toRecording()], { now: p.now, wallClock: p.now, ...options });
  onTestFinished(github.close);
  const source = { repo: "acme/app", apiUrl: github.url, token: "t", fetch: wrap(fetch), now: p.now };
  const tracker = new RepoTracker({ ...source, graphql: Boolean(options.graphql) });
  const report = (view = {}, milestone = 1) => buildReport(tracker.snapshot(milestone), view, p.now());
  return {
    github,
    source,
    tracker,
    report,
    repo: github.repo(),
    scopes: (view = {}) => report(view).days.map(({ scope }) => scope),
    calls: (pattern: RegExp) => github.requests.filter(({ url }) => pattern.test(url)).length,
    /** A poll, and then all the history that can be had. */
    async load(milestone = 1) {
      await tracker.refresh();
      await tracker.readIssues(milestone);
      await tracker.readHistory(milestone);
    },
  };
}
