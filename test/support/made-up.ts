import type { Recording } from "../../server/fake/recording.js";
import { FakeRepo } from "../../server/fake/repo.js";
import { buildSnapshot } from "../../shared/history/build.js";
import { emptyState } from "../../shared/history/state.js";
import { trimEvent, trimIssue, trimMilestone } from "../../shared/load/trim.js";
import { buildReport } from "../../shared/report/report.js";
import { writtenStart } from "../../shared/text/written-start.js";
import type { ViewSettings } from "../../shared/view/view.js";

/** A Monday. */
const D1 = "2026-03-02";

/** Day 1 is D1; a date alone means its noon in UTC. */
function instantOf(when: number | string) {
  if (typeof when === "number") return Date.parse(`${D1}T12:00:00Z`) + (when - 1) * 86_400_000;
  return Date.parse(when.length === 10 ? `${when}T12:00:00Z` : when);
}

/** What the loader would make of a recording's milestone, without HTTP. */
export const snapshotOf = (recording: Recording, milestone: number) => snapshotsOf(recording)(milestone);

/** The same for any of its milestones, reading the recording once. */
export function snapshotsOf(recording: Recording) {
  const repo = new FakeRepo(recording, Date.now);
  const milestones = [...repo.milestones.values()].map((raw) =>
    trimMilestone(raw, `https://github.com/${repo.name}`, writtenStart),
  );
  const issues = [...repo.issues.values()].map((raw) =>
    trimIssue(
      {
        title: `Issue ${raw.number}`,
        ...Object.fromEntries(Object.entries(raw).filter(([, value]) => value !== undefined)),
        milestone: raw.milestone ? { number: raw.milestone } : null,
        parent_issue_url: raw.parent ? `/repos/${repo.name}/issues/${raw.parent}` : null,
      },
      repo.name,
    ),
  );
  const lastPage = { url: "", readAt: 0 };
  const state = {
    ...emptyState(repo.name),
    private: repo.private,
    webUrl: "https://github.com",
    checkedAt: Date.parse(recording.recorded_at),
    milestones,
    issues: Object.fromEntries(issues.map((issue) => [issue.number, issue])),
    events: repo.events.flatMap((raw) => trimEvent(raw, raw.issue ?? 0) ?? []),
    feed: { etag: null, checkedAt: 0, newest: null, oldestAt: 0, pages: 1, lastPage, next: null, capped: false },
  };
  return (milestone: number) =>
    buildSnapshot(
      state,
      milestones.find(({ number }) => number === milestone),
    );
}

export const emptyRecording = (name = "acme/app"): Recording => ({
  recorded_at: `${D1}T00:00:00Z`,
  repo: { full_name: name },
  milestones: [],
  issues: [],
  events: [],
});

/**
 * A repo whose milestone 1, "v1", was created on D1, and a clock to move:
 * `const p = project(); p.add(2); p.on(3).close(1); p.on(5); p.report()`.
 */
export function project({
  name = "acme/app",
  title = "v1",
  due = null,
  description,
  created = 1,
}: ProjectOptions = {}) {
  let now = instantOf(created);
  const repo = new FakeRepo(emptyRecording(name), () => now);
  repo.addMilestone(title, { due, description });
  const snapshot = (milestone = 1) => snapshotOf(repo.toRecording(), milestone);
  return {
    repo,
    now: () => now,
    /** Sets the clock, and gives the repo to change. */
    on(when: number | string) {
      now = instantOf(when);
      return repo;
    },
    /** Adds this many unsized issues to milestone 1, or one issue for each size. */
    add: (issues: number | number[]) =>
      (typeof issues === "number" ? Array(issues).fill(null) : issues).map((size) =>
        repo.addIssue({ milestone: 1, labels: size === null ? [] : [`size ${size}`] }),
      ),
    snapshot,
    report: (settings: ViewSettings = {}, milestone = 1) => buildReport(snapshot(milestone), settings, now),
  };
}

interface ProjectOptions {
  name?: string;
  title?: string;
  due?: string | null;
  description?: string;
  created?: number | string;
}
