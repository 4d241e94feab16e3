import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { exists, sprintsFrom } from "../../../server/fake/board.js";
import { projectFormat } from "../../../server/sources/project-rows.js";
import { seeded } from "../../bench/busy-repo.js";
import { hasRecordings, recordingPath } from "../../support/recordings.js";
import { at, STATUSES, setUp } from "./support.js";

const SEEDS = Number(process.env.PROJECT_SEEDS ?? 6);
const DAYS = 18;
const QUIRKS = [
  {},
  { noStatusEvents: true },
  { valueTimes: "frozen" },
  { omitsHidden: true, equalValueCounts: true },
  { valueTimes: "future" },
  { eventsLackProject: true },
];

const throughRows = (state) => {
  const { position, items } = JSON.parse(JSON.stringify(projectFormat.toRows(state)));
  return projectFormat.fromRows(state.project, {
    position,
    items: { ...items, plans: items.plans.reverse(), issues: items.issues.reverse() },
  });
};

it.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  "gives every past day as the board held it (seed %i)",
  async (seed) => {
    const world = await setUp();
    const { board, app, api } = world;
    board.quirks = QUIRKS[seed % QUIRKS.length];
    const random = seeded(seed + 1);
    const pick = (list) => list[Math.floor(random() * list.length)];
    const sprints = board.field("Sprint").choices.slice(0, 2);
    const done = board.choice("Status", "Done");
    const values = () => ({ Sprint: pick([sprints[0], ...sprints]).name, Estimate: pick([1, 2, 3, 5, 8]) });
    const issueOf = ({ content }) => content.repo?.issues.get(content.number);
    const stateOf = (item) => {
      const issue = issueOf(item);
      if (issue?.state === "closed") return issue.state_reason === "completed" ? "done" : "dropped";
      return board.get(item.id, "Status") === done.name ? "done" : "remaining";
    };
    /** What the board holds. Unfinished work in the archive is out of the plan. */
    const held = (sprint) => {
      const row = { remaining: 0, done: 0, dropped: 0 };
      for (const item of [...board.items.values()].filter(exists)) {
        const isIn = sprint === "all" || board.get(item.id, "Sprint") === sprint.name;
        if (isIn && !(item.isArchived && stateOf(item) === "remaining"))
          row[stateOf(item)] += board.get(item.id, "Estimate");
      }
      return row;
    };

    const onIssue = (edit) => (item) => issueOf(item) && edit(item.content.repo, item.content.number, item);
    /** GitHub dates these, so they can be made while nobody polls. */
    const dated = [
      () => world.add(null, values(), pick([app, api])),
      () => board.addDraft("Draft", values()),
      ({ id }) => board.set(id, { Estimate: values().Estimate }),
      ({ id }) => board.set(id, { Sprint: pick([...sprints, { name: null }]).name }),
      ({ id }) => board.set(id, { Status: pick(board.field("Status").choices).name }),
      ({ id }) => board.finish(id, done.name),
      ({ id }) => board.archive(id),
      onIssue((repo, number) => repo.close(number, pick(["completed", "not_planned", "duplicate"]))),
      onIssue((repo, number) => repo.reopen(number)),
    ];
    const undated = [
      ({ id }) => board.remove(id),
      ({ id, content }) => content.kind === "draft" && board.convert(id, app),
      onIssue((repo, number) => repo.deleteIssue(number)),
      () => {
        const { content } = pick([...board.items.values()].filter((item) => item.removedAt && issueOf(item))) ?? {};
        if (content) board.add(content.repo, content.number, values());
      },
      () =>
        board.restore(
          (
            pick([...board.items.values()].filter((item) => exists(item) && item.isArchived)) ??
            pick([...board.items.values()].filter(exists))
          ).id,
        ),
      () => board.renameOption("Status", done.name, `Shipped ${random()}`),
      () => board.editIteration("Sprint", pick(sprints).name, { title: `Theme ${random()}` }),
      () => board.renewField(pick(["Sprint", "Status"]), { keepValues: true }),
    ];

    for (let count = 0; count < 8; count++) world.add(null, values());
    await world.poll();
    const truth = [];
    /** While the server is down, the items that have been edited. A second edit would hide the first. */
    let down = null;
    let stale = world.tracker.state;
    for (let day = 1; day <= DAYS; day++) {
      for (const hour of [2, 9, 14, 21]) {
        world.goTo(at(day, hour + random()));
        const item = pick(
          [...board.items.values()].filter(
            (each) =>
              exists(each) &&
              !each.isArchived &&
              !down?.has(each) &&
              !(down && each.createdAt > stale.checkedAt * 1000),
          ),
        );
        if (item) pick(down ? dated : [...dated, ...undated])(item);
        down?.add(item);
        if (down && random() < 0.8) continue;
        if (down || random() < 0.1) world.restart({ state: throughRows(world.tracker.state) });
        down = null;
        await world.poll();
        if (random() < 0.1) world.tracker.restore(projectFormat.merge(world.tracker.state, stale));
        if (random() < 0.1) [down, stale] = [new Set(), world.tracker.state];
      }
      truth.push([...sprints, "all"].map(held));
    }
    await world.poll(at(DAYS, 23));

    [...sprints, "all"].forEach((sprint, column) => {
      const { days } = world.report(sprint.name ?? sprint, { unit: "points", start: "2026-03-02" });
      expect(days.length).toBeGreaterThanOrEqual(14);
      const rows = days.map(({ remaining, done, dropped }) => ({ remaining, done, dropped }));
      expect(rows).toEqual(truth.slice(0, rows.length).map((row) => row[column]));
    });
  },
);

it.skipIf(!hasRecordings)("reviews a real board's sprint from two dumps of it", async () => {
  const world = await setUp({ bare: true });
  const { board, app } = world;
  const dumps = ["2023-08-29", "2023-09-06"].map((day) => ({
    time: Date.parse(`${day}T12:00Z`),
    items: JSON.parse(gunzipSync(readFileSync(recordingPath(`hhs-board-${day}`)))).items,
  }));
  world.goTo(Date.parse("2023-08-22"));
  board.addIterationField("Sprint", sprintsFrom("2023-06-28", 6));
  board.addField("Story Points");
  board.addSelectField(
    "Status",
    [...new Set([...STATUSES, ...dumps.flatMap(({ items }) => items.map(({ status }) => status))])].filter(
      (name) => name !== "In progress",
    ),
  );
  const ids = new Map();
  for (const [index, { time, items }] of dumps.entries()) {
    // The dumps have no timestamps. The first stands for the plan, and the second is played as it was taken.
    if (index > 0) world.goTo(time);
    for (const [id, own] of ids) if (!items.some((item) => item.id === id)) board.remove(own);
    for (const { id, content, status, sprint, "story Points": points } of items) {
      if (!ids.has(id)) ids.set(id, board.add(app, app.addIssue({ pullRequest: content.type === "PullRequest" })));
      const values = { Sprint: sprint?.title ?? null, "Story Points": points ?? null };
      board.set(ids.get(id), values);
      if (index === 0) world.goTo(time);
      board.set(ids.get(id), { Status: status });
      if (index === 0) world.goTo(Date.parse("2023-08-22"));
    }
    await world.poll(time + 60_000);
  }
  const members = dumps[1].items.filter(({ sprint }) => sprint?.title === "Sprint 5");
  const done = members.filter(({ status }) => status === "Done").length;
  const { review } = world.report("Sprint 5", { unit: "issues", pullRequests: true });
  expect(review).toEqual({ committed: 33, added: 15, resized: 0, removed: 0, carriedOver: 5, done, open: 43 - done });
  expect(world.current()).toBe("Sprint 6");
});
