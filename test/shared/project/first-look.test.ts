import { describe, expect, it } from "vitest";
import { sprintsFrom } from "../../../server/fake/board.js";
import { graphql } from "../../support/graphql.js";
import { at, planned, STATUSES, setUp, TOKEN } from "./support.js";

describe("choosing fields", () => {
  async function boardWith(fields, items, settings = {}) {
    const world = await setUp({ bare: true, settings });
    for (const [name, type] of Object.entries(fields)) {
      if (type === "iteration") world.board.addIterationField(name, sprintsFrom("2026-03-02", 2));
      else if (type === "number") world.board.addField(name);
      else world.board.addSelectField(name, type);
    }
    for (const values of items) world.add(null, values, world.app, { labels: ["size: 7"] });
    await world.poll(at(1));
    return world;
  }
  const TEMPLATE = { Size: ["S", "M", "L"], Estimate: "number", Priority: ["P0"], Budget: "number" };
  const five = (values) => Array(5).fill(values);

  it.each([
    ["the number", [{ Estimate: 2 }], "Estimate", 2],
    ["the select", [{ Size: "M" }], "Size", 3],
    ["labels, as neither is filled", [{ Budget: 900 }], null, 7],
    ["labels, where a field was tried once", [{ Estimate: 2 }, ...five({})], null, 42],
    ["the number, where both are filled", [{ Size: "M", Estimate: 2 }], "Estimate", 2],
    ["the select, where the number was tried once", [{ Estimate: 2, Size: "M" }, ...five({ Size: "M" })], "Size", 18],
  ])("takes a template's sizes from %s", async (_, items, sizeField, scope) => {
    const world = await boardWith(TEMPLATE, items);
    expect(world.tracker.describe().sizeField).toBe(sizeField);
    expect(world.report("all").totals.scope).toBe(scope);
  });

  it("passes over a field that the team gave up months ago", async () => {
    const world = await boardWith(TEMPLATE, five({ Size: "M" }));
    await world.edit(at(70), () => world.add(null, { Estimate: 2 }));
    expect(world.tracker.describe().sizeField).toBe("Estimate");
  });

  it("keeps a size field that is in use when another is filled on some items, until that one far outweighs it", async () => {
    const world = await boardWith(TEMPLATE, five({ Size: "M" }));
    const some = [...world.board.items.keys()].slice(0, 3);
    await world.edit(at(3), () => some.map((item) => world.board.set(item, { Estimate: 1 })));
    expect([world.tracker.describe().sizeField, world.report("all").totals.scope]).toEqual(["Size", 15]);
    await world.edit(at(4), () => Array.from({ length: 17 }, () => world.add(null, { Estimate: 1 })));
    expect(world.tracker.describe().sizeField).toBe("Estimate");
  });

  it("finds decorated names, and prefers a sprint to a quarter", async () => {
    const fields = {
      Quarter: "iteration",
      "🏃 Sprint": "iteration",
      "Story Points": "number",
      "Points spent": "number",
      Status: ["Todo", "✅ do\u200bne\ufe0f"],
    };
    const world = await boardWith(fields, [
      { Quarter: "Sprint 1", "🏃 Sprint": "Sprint 1", "Story Points": 1, "Points spent": 2 },
    ]);
    expect(world.tracker.describe()).toMatchObject({
      iterationField: "🏃 Sprint",
      sizeField: "Story Points",
      statusField: "Status",
      doneStatuses: ["✅ do\u200bne\ufe0f"],
      notes: [],
    });
  });

  it("lists the candidates and the key, and records all the while", async () => {
    const fields = { Sprint: "iteration", Iteration: "iteration", Estimate: "number", Points: "number" };
    const world = await boardWith(fields, [{ Sprint: "Sprint 1", Iteration: "Sprint 2", Estimate: 1, Points: 5 }]);
    expect(() => world.tracker.findPlan("current")).toThrow(
      /"Sprint", "Iteration"\. Set iterationField.*"Estimate", "Points"\. Set sizeField/,
    );
    const [item] = world.board.items.keys();
    await world.edit(at(2), () => world.board.set(item, { Points: 8 }));
    await world.edit(at(3), () => world.board.set(item, { Points: 13 }));
    world.restart({ iterationField: "sprint", sizeField: "Points" });
    expect(world.days()).toEqual([5, 8, 13]);
  });

  it("keeps its choice when another field is filled later, or the chosen one is renamed", async () => {
    const world = await boardWith({ Estimate: "number", Points: "number" }, [{ Points: 5 }]);
    const [item] = world.board.items.keys();
    await world.edit(at(2), () => world.board.set(item, { Estimate: 1 }));
    await world.edit(at(3), () => world.board.renameField("Points", "Bananas"));
    expect(world.tracker.describe().sizeField).toBe("Bananas");
  });

  it("names the fields that there are, if the named one is missing or of another type", async () => {
    const world = await boardWith(TEMPLATE, [], { statusField: "Estimate" });
    expect(() => world.tracker.describe()).toThrow(
      'no single-select field named "Estimate". Set statusField to one of "Size", "Priority".',
    );
  });

  it("notes a done status that the board lacks, and a number that it passed over", async () => {
    const world = await boardWith({ Status: ["Todo", "Shipped"], Bananas: "number" }, [{ Bananas: 1 }]);
    expect(world.tracker.describe().notes).toEqual([
      'No status is named "Done". Set doneStatuses to some of "Todo", "Shipped".',
      'If "Bananas" holds sizes, name it in sizeField.',
    ]);
  });

  it("charts a project whole if it has no iteration field, or never uses it", async () => {
    const without = await boardWith({ Status: STATUSES }, [{ Status: "Done" }, { Status: "Todo" }]);
    expect(without.tracker.listPlans()).toMatchObject([{ id: "all", number: 1, title: "Team board", due: null }]);
    expect(without.report("current").totals).toMatchObject({ scope: 14, done: 7 });
    const unused = await boardWith({ Iteration: "iteration" }, [{}]);
    expect(unused.tracker.findPlan("current")).toBe("all");
  });
});

describe("the first look", () => {
  /** 15 points; 1 is closed on day 2, 16 join on day 3, and 2 are done by status on day 4. Read on day 5. */
  async function midSprint(quirks = {}, options = {}) {
    const world = await setUp(options);
    const { board } = world;
    board.quirks = quirks;
    const items = [1, 2, 4, 8].map((points) => world.add(points));
    const late = world.add(16, { Sprint: null });
    world.goTo(at(2));
    world.app.close(1);
    board.set(items[1], { Status: "In progress" });
    world.goTo(at(3));
    board.set(late, { Sprint: "Sprint 1" });
    world.goTo(at(4));
    board.set(items[1], { Status: "Done" });
    await world.poll(at(5));
    return world;
  }

  it("draws the running sprint, and says where the record begins", async () => {
    const world = await midSprint();
    const report = world.report("current");
    expect(world.days()).toEqual([15, 14, 30, 28, 28]);
    expect(report.milestone).toMatchObject({
      title: "Sprint 1",
      start: "2026-03-02",
      due: "2026-03-15",
      startSource: "iteration",
    });
    expect(report.days.map(({ byStatus }) => byStatus[1])).toEqual([0, 2, 2, 0, 0]);
    expect([report.history.complete, world.warnings(), world.warnings("Sprint 2")]).toEqual([
      false,
      ["first_look"],
      [],
    ]);
  });

  it.each([
    [{ noStatusEvents: true }, [15, 14, 30, 28, 28]],
    [{ eventsLackProject: true }, [15, 14, 30, 28, 28]],
    [{ valueTimes: "frozen" }, [15, 14, 30, 28, 28]],
    // The late item counts from its creation, and events still date the status.
    [{ valueTimes: "before-item" }, [31, 30, 30, 28, 28]],
    [{ valueTimes: "future" }, [31, 30, 30, 28, 28]],
  ])("makes do with %o", async (quirks, remaining) => {
    expect((await midSprint(quirks)).days()).toEqual(remaining);
  });

  it("dates a done status by the close, if nothing else does", async () => {
    const world = await setUp();
    world.board.quirks = { noStatusEvents: true, valueTimes: "future", itemMissesEdits: true };
    const item = world.add(3);
    world.goTo(at(2));
    world.board.finish(item);
    world.board.archive(item);
    await world.poll(at(3));
    expect(world.days("done")).toEqual([0, 3, 3]);
  });

  it("lets the present status win over events that stop short of it", async () => {
    const world = await setUp();
    const item = world.add(3, { Status: "Done" });
    world.board.quirks.noStatusEvents = true;
    world.goTo(at(2));
    world.board.set(item, { Status: "Todo" });
    await world.poll(at(3));
    expect(world.days()).toEqual([0, 3, 3]);
  });

  it("takes closes and reopenings from events, and drops what was not done", async () => {
    const world = await setUp();
    const { app, board } = world;
    const items = [1, 2, 4].map((points) => world.add(points));
    for (const points of [8, 16]) world.add(points, {}, app, { pullRequest: true });
    world.goTo(at(2));
    app.close(1);
    app.close(2, "not_planned");
    board.set(items[1], { Status: "Done" });
    app.close(4);
    world.goTo(at(3));
    app.reopen(1);
    app.close(3, "duplicate");
    app.close(5, "not_planned");
    await world.poll(at(4));
    const rows = world.report("Sprint 1", { pullRequests: true }).days.map(({ done, dropped }) => [done, dropped]);
    expect(rows).toEqual([
      [0, 0],
      [9, 2],
      [8, 22],
      [8, 22],
    ]);
  });

  it("credits a sprint with work that was filed in it after it was done, or after the sprint", async () => {
    const world = await setUp();
    const items = [1, 2].map((points) => world.add(points, { Sprint: null }));
    const outsider = world.app.addIssue();
    world.goTo(at(3));
    for (const number of [1, 2, outsider]) world.app.close(number);
    world.goTo(at(5));
    world.board.set(items[0], { Sprint: "Sprint 1" });
    world.goTo(at(20));
    world.board.set(items[1], { Sprint: "Sprint 1" });
    world.board.add(world.app, outsider, { Sprint: "Sprint 1" });
    await world.poll(at(21));
    const report = world.report("Sprint 1", { unit: "issues" });
    expect(report.days.slice(0, 4).map(({ done, velocity }) => [done, velocity])).toEqual([
      [0, 0],
      [0, 0],
      [3, 3],
      [3, 0],
    ]);
    expect(report.carryOverUnknown).toBe(true);
  });

  it("holds archived work and the earlier sprints, each with what was done in it", async () => {
    const world = await setUp();
    for (let sprint = 1; sprint <= 8; sprint++) {
      world.goTo(at(14 * sprint - 13));
      const item = world.add(sprint, { Sprint: `Sprint ${sprint}` });
      if (sprint === 8) break;
      world.goTo(at(14 * sprint - 9));
      world.board.finish(item);
      world.goTo(at(14 * sprint - 8));
      world.board.archive(item);
    }
    await world.poll();
    const { velocity, milestone } = world.report("current");
    expect(velocity.sprints.map(({ review }) => review.done)).toEqual(
      [1, 2, 3, 4, 5, 6, 7].slice(-velocity.sprints.length),
    );
    expect(velocity.sprints.length).toBeGreaterThanOrEqual(6);
    expect([milestone.previous.title, milestone.number, milestone.next.title]).toEqual(["Sprint 7", 8, "Sprint 9"]);
  });

  it("tells two repos' issue 1 apart, and numbers drafts and hidden items for good", async () => {
    const world = await setUp();
    const values = { Sprint: "Sprint 1", Estimate: 4 };
    world.add(1);
    world.add(2, {}, world.api);
    const first = world.board.addDraft("Think", values, ["ada"]);
    world.board.addRedacted(values);
    world.board.addDraft("Think more", values);
    await world.poll(at(1));
    const names = () =>
      world
        .snapshot()
        .issues.map(({ repo, number, draft, hidden }) => [repo ?? (draft ? "draft" : hidden && "hidden"), number]);
    const expected = [
      ["acme/app", 1],
      ["acme/api", 1],
      ["draft", -3],
      ["hidden", -4],
      ["draft", -5],
    ];
    expect([names(), world.days()]).toEqual([expected, [15]]);
    expect(world.report().issues.find(({ number }) => number === -3).assignees).toEqual(["ada"]);
    await world.edit(at(2), () => world.board.remove(first));
    expect(names()).toEqual(expected);
  });

  it("reads sizes from an issue field, with their past", async () => {
    const world = await setUp();
    world.board.addIssueField("Points");
    const item = world.add(null, { Points: 3 });
    world.goTo(at(2));
    world.board.set(item, { Points: 5 });
    await world.poll(at(3));
    await world.edit(at(4), () => world.board.set(item, { Points: 8 }));
    expect([world.snapshot().sizeField, world.days()]).toEqual(["Points", [3, 5, 5, 8]]);
  });

  it("reads an issue field's options as sizes", async () => {
    const world = await setUp();
    world.board.addIssueField("Effort", ["Low", "Medium", "High"]);
    const item = world.add(null, { Effort: "Medium" });
    await world.poll(at(1));
    await world.edit(at(2), () => world.board.set(item, { Effort: null }));
    expect(world.snapshot().issues[0].sizes.map(([, size]) => size)).toEqual(["Medium", null]);
  });

  it("does without what an older Enterprise Server lacks", async () => {
    // GitHub names one unknown thing at a time, in these words.
    const lacking = [
      ["archivedStates", "Field 'items' doesn't accept argument 'archivedStates'"],
      [
        "ProjectV2ItemIssueFieldValue",
        "No such type ProjectV2ItemIssueFieldValue, so it can't be a fragment condition",
      ],
      ["parent", "Field 'parent' doesn't exist on type 'Issue'"],
      [
        "PROJECT_V2_ITEM",
        "Argument 'itemTypes' on Field 'timelineItems' has an invalid value ([CLOSED_EVENT, PROJECT_V2_ITEM_STATUS_CHANGED_EVENT]). Expected type '[IssueTimelineItemsItemType!]'.",
      ],
      ["IssueFieldAddedEvent", "No such type IssueFieldAddedEvent, so it can't be a fragment condition"],
    ];
    const older = (request, root) => {
      const message = lacking.find(([word]) => request.query.includes(word))?.[1];
      return message ? { errors: [{ message }] } : graphql(request, root);
    };
    const world = await midSprint({}, { fake: { graphql: older, basePath: "/api/v3", quota: null } });
    const [closed] = world.board.items.keys();
    await world.edit(at(6), () => world.board.archive(closed));
    await world.poll(at(7));
    expect(world.days("done")).toEqual([0, 1, 1, 3, 3, 3, 3]);
    expect(world.snapshot().history.gaps[0].message).toContain("does not list the items that were archived");
  });
});

it("gives the usual pace in points for a sprint that is still to be planned", async () => {
  const world = await planned();
  await world.edit(at(3), () => world.items.map((item) => world.board.finish(item)));
  await world.poll(at(15));
  const { unit, velocity } = world.report("Sprint 2");
  expect([unit, velocity.usual.likely]).toEqual(["points", 15]);
});

describe("current", () => {
  it("is the running sprint through its last day, then the one that holds the work", async () => {
    const world = await planned();
    const titles = [];
    const look = async (instant) => {
      await world.poll(instant);
      titles.push(world.current());
    };
    await look(at(0));
    await look(at(15, 3));
    await look(at(15, 9));
    world.board.set(world.items[0], { Sprint: "Sprint 2" });
    await look(at(15, 10));
    await look(at(200));
    expect(titles).toEqual(["Sprint 1", "Sprint 1", "Sprint 1", "Sprint 2", "Team board"]);
  });

  it.each([
    ["Pacific/Auckland", at(14, 11)],
    ["Asia/Kolkata", at(14, 18.5)],
    ["Pacific/Honolulu", at(15, 10)],
  ])("changes at midnight in %s, and tells of it", async (timeZone, midnight) => {
    const world = await planned({ settings: { timeZone } });
    world.add(1, { Sprint: "Sprint 2" });
    await world.poll(midnight - 30_000);
    const [before, changes] = [world.current(), world.changes];
    await world.poll();
    expect([before, world.current(), world.changes - changes]).toEqual(["Sprint 1", "Sprint 2", 1]);
  });

  it("in a break is the last sprint, until the next has work", async () => {
    const world = await planned();
    world.board.editIteration("Sprint", "Sprint 2", { start: "2026-03-23", days: 7 });
    await world.poll(at(17));
    const before = world.current();
    await world.edit(at(18), () => world.board.set(world.items[0], { Sprint: "Sprint 2" }));
    expect([before, world.current()]).toEqual(["Sprint 1", "Sprint 2"]);
  });

  it("tells of the change of sprint, though the board is quiet", async () => {
    const world = await planned();
    world.add(1, { Sprint: "Sprint 2" });
    await world.poll(at(15, 7.99));
    const [before, changes] = [world.current(), world.changes];
    await world.poll();
    expect([before, world.current(), world.changes - changes]).toEqual(["Sprint 1", "Sprint 2", 1]);
  });
});

describe("errors", () => {
  it.each([
    [
      "a missing scope",
      { tokens: { [TOKEN]: { projects: "no-scope" } } },
      "missing_permission",
      /read:project.*Projects: read.*GITHUB_TOKEN/,
    ],
    [
      "an unseen project",
      { tokens: { [TOKEN]: { projects: [] } } },
      "not_found",
      /cannot find projects\/acme\/1.*Projects: read/,
    ],
    ["a user's", { users: ["acme"], tokens: { [TOKEN]: { projects: [] } } }, "not_found", /needs a classic token/],
    ["a wrong token", { tokens: {} }, "bad_credentials", /Set a new one/],
  ])("names the fix for %s", async (_, fake, code, message) => {
    const world = await setUp({ fake });
    await expect(world.poll()).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it("refuses a name or a selector that is none, and offers others for an unknown iteration", async () => {
    const { tracker, newTracker } = await planned();
    expect(() => newTracker({ project: "acme/app" })).toThrow("projects/owner/number");
    expect(() => tracker.findPlan("../x")).toThrow(expect.objectContaining({ status: 400 }));
    expect(() => tracker.findPlan("c0ffee01")).toThrow(/no iteration c0ffee01.*"Sprint 9"/);
  });
});
