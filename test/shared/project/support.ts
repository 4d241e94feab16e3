import { onTestFinished } from "vitest";
import { sprintsFrom } from "../../../server/fake/board.js";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { ProjectTracker } from "../../../shared/project/tracker.js";
import { buildReport } from "../../../shared/report/report.js";
import { graphql } from "../../support/graphql.js";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const TOKEN = "made-up-token";
export const STATUSES = ["Todo", "In progress", "Done"];

/** Day 1 is Monday 2 March 2026, on which Sprint 1 starts. Sprints last 14 days. */
export const at = (day: number, hour = 10) => Date.UTC(2026, 2, 1 + day) + hour * HOUR;

const emptyRepo = (name: string) => ({
  recorded_at: new Date(at(-30)).toISOString(),
  repo: { full_name: name, private: true },
  milestones: [],
  issues: [],
  events: [],
});

/** The fake GitHub with the project acme/1, three days before Sprint 1, and a tracker that has read nothing. */
export async function setUp({ settings = {}, fake = {}, bare = false } = {}) {
  let time = at(-2);
  const now = () => time;
  const github = await startFakeGitHub([emptyRepo("acme/app"), emptyRepo("acme/api")], {
    now,
    wallClock: now,
    graphql,
    ...fake,
  });
  onTestFinished(github.close);
  const board = github.addBoard({ owner: "acme", title: "Team board" });
  if (!bare) {
    board.addIterationField("Sprint", sprintsFrom("2026-03-02", 9));
    board.addField("Estimate");
    board.addSelectField("Status", STATUSES);
  }
  const newTracker = (more = {}) =>
    new ProjectTracker({
      project: "projects/acme/1",
      apiUrl: github.url,
      token: TOKEN,
      fetch,
      now,
      onChange: () => world.changes++,
      ...settings,
      ...more,
    });
  const world = {
    github,
    board,
    app: github.repo("acme/app"),
    api: github.repo("acme/api"),
    now,
    newTracker,
    tracker: newTracker(),
    changes: 0,
    goTo(instant: number) {
      time = instant;
    },
    /** Adds an issue to Sprint 1, and gives its item's id. Each repo numbers them from 1. */
    add: (points, values = {}, repo = world.app, issue = {}) =>
      board.add(repo, repo.addIssue({ title: `Work on ${repo.name}`, ...issue }), {
        ...(!bare && { Sprint: "Sprint 1", Estimate: points, Status: "Todo" }),
        ...values,
      }),
    /** Polls, and gives the points that it cost. */
    async poll(instant = time + MINUTE) {
      time = instant;
      const before = github.totals.points;
      await world.tracker.poll();
      return github.totals.points - before;
    },
    /** Makes an edit between two polls, as if the board had been polled all along. */
    async edit(instant: number, change: () => unknown) {
      await world.poll(instant - MINUTE);
      time = instant;
      change();
      await world.poll();
    },
    restart(more = {}) {
      world.tracker = newTracker({ state: JSON.parse(JSON.stringify(world.tracker.state)), ...more });
    },
    snapshot: (sprint = "Sprint 1") =>
      world.tracker.snapshot(world.tracker.listPlans().find(({ title }) => title === sprint)?.id ?? sprint),
    report: (sprint?: string, view = {}) => buildReport(world.snapshot(sprint), view, time),
    days: (key = "remaining", sprint?: string) => world.report(sprint, { unit: "points" }).days.map((day) => day[key]),
    warnings: (sprint?: string) => world.snapshot(sprint).history.gaps.map(({ code }) => code),
    current: () => world.tracker.snapshot("current").milestone.title,
  };
  return world;
}

/** Sprint 1 holds issues of 1, 2, 4 and 8 points, and has been recorded since before it began. */
export async function planned(options = {}) {
  const world = await setUp(options);
  const items = [1, 2, 4, 8].map((points) => world.add(points));
  await world.poll();
  return Object.assign(world, { items });
}
