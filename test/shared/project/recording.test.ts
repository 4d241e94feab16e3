import { describe, expect, it } from "vitest";
import { isAhead, merge } from "../../../shared/project/record/merge.js";
import { at, DAY, HOUR, MINUTE, planned, setUp, TOKEN } from "./support.js";

const SOME_REPOS = { repos: ["acme/app"] };

describe("a day that was seen stays as it was", () => {
  it("through carry-over, even days after the sprint's end", async () => {
    const world = await planned();
    const { board, items } = world;
    await world.edit(at(2), () => board.finish(items[0]));
    await world.edit(at(3), () => board.set(items[1], { Sprint: null }));
    await world.edit(at(12), () => board.set(items[2], { Sprint: "Sprint 2" }));
    await world.poll(at(16));
    expect(world.report().milestone.state).toBe("open");
    await world.edit(at(17), () => board.set(items[3], { Sprint: "Sprint 2" }));
    await world.poll(at(25));
    const report = world.report();
    expect(report.review).toMatchObject({ committed: 15, removed: 2, done: 1, carriedOver: 12, open: 0 });
    expect(world.days()).toEqual([15, 14, ...Array(9).fill(12), ...Array(5).fill(8), 0]);
    expect(report.issues.map(({ movedTo }) => movedTo)).toEqual([null, null, "Sprint 2", "Sprint 2"]);
    expect([report.milestone.closed, report.history.complete]).toEqual(["2026-03-18", true]);
    expect(world.report("current").velocity.sprints).toMatchObject([{ review: report.review }]);
  });

  it.each([
    {},
    { valueTimes: "frozen" },
    { valueTimes: "before-item" },
    { valueTimes: "future" },
    { itemMissesEdits: true, valueTimes: "frozen" },
    { equalValueCounts: true },
  ])("through re-estimates, removal and return, with %o", async (quirks) => {
    const world = await planned();
    const { board, items } = world;
    board.quirks = quirks;
    await world.edit(at(2), () => board.set(items[0], { Estimate: 3 }));
    await world.edit(at(3), () => board.remove(items[3]));
    await world.edit(at(4), () => board.set(items[1], { Estimate: 2, Sprint: "Sprint 1" }));
    await world.edit(at(5), () => board.add(world.app, 4, { Sprint: "Sprint 1", Estimate: 5 }));
    expect(world.days()).toEqual([15, 17, 9, 9, 14]);
    expect(world.snapshot().issues.map(({ number }) => number)).toEqual([1, 2, 3, 4]);
  });

  it("in points, when every item is taken out of the sprint", async () => {
    const world = await planned();
    await world.edit(at(3), () => world.items.map((item) => world.board.set(item, { Sprint: null })));
    const { unit, days } = world.report();
    expect([unit, days.map(({ scope }) => scope)]).toEqual(["points", [15, 15, 0]]);
  });

  it("when a sprint that ends on a working day closes", async () => {
    const world = await planned();
    const { board, items } = world;
    board.editIteration("Sprint", "Sprint 1", { days: 12 });
    await world.edit(at(11), () => board.set(items[0], { Sprint: "Sprint 2" }));
    await world.edit(at(12), () => items.slice(1).map((item) => board.set(item, { Sprint: "Sprint 2" })));
    await world.poll(at(14));
    expect(world.report()).toMatchObject({
      milestone: { closed: "2026-03-13" },
      review: { removed: 1, carriedOver: 14 },
    });
  });

  it("through archiving, which keeps what is done and removes what is not", async () => {
    const world = await planned();
    const { board, items } = world;
    await world.edit(at(2), () => board.finish(items[0]));
    await world.edit(at(3), () => [items[0], items[1]].map((item) => board.archive(item)));
    await world.edit(at(4), () => board.restore(items[1]));
    expect([world.days("done"), world.days()]).toEqual([
      [0, 1, 1, 1],
      [15, 14, 12, 14],
    ]);
  });

  it("through renamed statuses", async () => {
    const world = await planned();
    const { board, items } = world;
    await world.edit(at(2), () => [
      board.set(items[0], { Status: "Done" }),
      board.set(items[1], { Status: "In progress" }),
    ]);
    await world.edit(at(3), () => board.renameOption("Status", "Done", "Shipped"));
    await world.edit(at(4), () => board.set(items[2], { Status: "Shipped" }));
    await world.edit(at(5), () => board.renameOption("Status", "In progress", "Done"));
    expect(world.days("done")).toEqual([0, 1, 1, 5, 7]);
    await world.edit(at(6), () => board.removeChoice("Status", "Todo"));
    expect(world.snapshot().statuses).toEqual([
      { name: "Done", done: true },
      { name: "Shipped", done: true },
      { name: "Todo", done: false },
    ]);
  });

  it("through edited titles and dates", async () => {
    const world = await planned();
    await world.edit(at(3), () => world.board.editIteration("Sprint", "Sprint 1", { title: "Kick-off", days: 10 }));
    expect(world.report("Kick-off").milestone.due).toBe("2026-03-11");
    expect(world.report("Kick-off", { asOf: "2026-03-03" }).milestone).toMatchObject({
      title: "Sprint 1",
      due: "2026-03-15",
    });
  });

  it.each([false, true])("through renewed ids (values kept: %s)", async (keepValues) => {
    const world = await planned();
    const { board, items } = world;
    const { id } = board.choice("Sprint", "Sprint 1");
    await world.edit(at(2), () => board.set(items[0], { Status: "Done" }));
    await world.edit(at(3), () => ["Sprint", "Status"].map((field) => board.renewField(field, { keepValues })));
    expect(world.warnings()).toEqual(keepValues ? [] : ["field_rewritten", "field_rewritten"]);
    await world.edit(at(4), () => board.set(items[1], { Sprint: "Sprint 1" }));
    await world.edit(at(5), () => [board.set(items[1], { Sprint: null }), board.set(items[2], { Sprint: "Sprint 2" })]);
    expect(world.days()).toEqual([15, 14, 14, 14, 8]);
    expect([world.tracker.listPlans().length, world.tracker.findPlan(id)]).toEqual([
      9,
      board.choice("Sprint", "Sprint 1").id,
    ]);
  });

  it("through a field that is deleted, and made again", async () => {
    const world = await planned();
    await world.edit(at(2), () => world.board.removeField("Estimate"));
    expect(world.days()).toEqual([15, 15]);
    await world.edit(at(3), () => world.board.addField("Estimate"));
    await world.edit(at(4), () => world.board.set(world.items[0], { Estimate: 2 }));
    expect(world.days()).toEqual([15, 15, 15, 16]);
  });

  it("through a deleted iteration, which stays listed only if it ran", async () => {
    const world = await planned();
    await world.edit(at(3), () => ["Sprint 1", "Sprint 9"].map((title) => world.board.removeChoice("Sprint", title)));
    await world.poll(at(5));
    expect([world.days(), world.tracker.listPlans().length]).toEqual([[15, 15, 0], 8]);
    expect(world.current()).toBe("Team board");
  });

  it("when a change is seen late", async () => {
    const world = await planned();
    await world.poll(at(1, 23.7));
    world.board.quirks.projectMissesEdits = true;
    world.goTo(at(1, 23.9));
    world.board.quirks.unlisted = [world.add(16)];
    await world.poll(at(2, 0.1));
    expect(world.days()).toEqual([15, 15]);
    world.board.quirks = {};
    await world.poll();
    expect(world.days()).toEqual([15, 31]);
  });

  it("but follows other settings, back to its beginning", async () => {
    const world = await planned();
    const { board, items } = world;
    await world.edit(at(1), () => [board.addField("Hours"), ...items.map((item) => board.set(item, { Hours: 10 }))]);
    await world.edit(at(2), () => board.set(items[0], { Status: "In progress" }));
    await world.edit(at(3), () => board.set(items[1], { Hours: 20 }));
    world.restart({ sizeField: "Hours", doneStatuses: ["in progress", "Done"] });
    expect(world.days()).toEqual([40, 30, 40]);
  });
});

describe("an item", () => {
  it("is the same after a draft is converted, and after a transfer", async () => {
    const world = await planned();
    const draft = world.board.addDraft("Think", { Sprint: "Sprint 1", Estimate: 16 });
    await world.edit(at(2), () => world.board.convert(draft, world.app));
    await world.edit(at(3), () => {
      world.board.item(world.items[0]).content = {
        kind: "issue",
        repo: world.api,
        number: world.api.addIssue({ title: "Moved" }),
      };
      world.app.deleteIssue(1);
    });
    await world.poll(at(4));
    const { issues, changes } = world.report();
    expect(issues.map(({ repo, number }) => `${repo}#${number}`).sort()).toEqual([
      "acme/api#1",
      "acme/app#2",
      "acme/app#3",
      "acme/app#4",
      "acme/app#5",
    ]);
    expect([world.days(), changes]).toEqual([[31, 31, 31, 31], []]);
  });

  it("that is deleted loses its title and keeps its past, even after it has left the board", async () => {
    const world = await planned();
    const lone = world.add(16, {}, world.api);
    const draft = world.board.addDraft("Work in secret", { Sprint: "Sprint 1", Estimate: 32 });
    await world.edit(at(2), () => [world.board.remove(world.items[0]), world.board.remove(draft)]);
    expect(world.snapshot().issues[0].title).toBe("Work on acme/app");
    await world.edit(at(3), () => [world.app.deleteIssue(1), world.app.deleteIssue(2), world.api.deleteIssue(1)]);
    await world.poll(at(3, 11));
    expect(world.days()).toEqual([63, 30, 12]);
    expect(JSON.stringify(world.tracker.state).match(/Work (on|in)/g)).toHaveLength(2);
    expect(world.tracker.state.items.find(({ ids }) => ids[0] === lone).deletedAt).toBe((at(3) + MINUTE) / 1000);
  });

  it.each([{}, { redactsValues: true }, { omitsHidden: true }])(
    "that the token loses sight of still counts, with %o",
    async (quirks) => {
      const world = await planned();
      world.board.quirks = quirks;
      world.add(16, {}, world.api, { labels: ["secret"], assignees: ["secret-agent"] });
      await world.poll(at(2));
      world.github.accounts.grant(TOKEN, SOME_REPOS);
      for (const day of [3, 4]) await world.poll(at(day));
      expect([world.days(), world.warnings()]).toEqual([[31, 31, 31, 31], ["hidden_items"]]);
      expect(JSON.stringify(world.snapshot())).not.toMatch(/secret|acme\/api/);
      world.github.accounts.grant(TOKEN);
      await world.poll(at(5));
      expect([world.days().at(-1), world.warnings(), world.snapshot().issues[4].title]).toEqual([
        31,
        [],
        "Work on acme/api",
      ]);
    },
  );

  it("that is hidden keeps the size that its labels gave", async () => {
    const world = await setUp();
    world.add(null, {}, world.api, { labels: ["size: 5"] });
    await world.poll();
    world.github.accounts.grant(TOKEN, SOME_REPOS);
    await world.poll(at(2));
    expect([world.days(), world.snapshot().labels]).toEqual([[5, 5], []]);
  });

  it("has its close, labels and people noticed at once, though the project's timestamp stays", async () => {
    const world = await planned();
    await world.edit(at(2), () => [world.app.close(1), world.app.label(2, "bug"), world.app.assign(3, "ada")]);
    const { issues } = world.report();
    expect([issues[0].state, issues[1].labels, issues[2].assignees]).toEqual(["done", ["bug"], ["ada"]]);
    const { changes } = world;
    world.app.addEvent(2, { event: "commented" });
    await world.poll();
    expect([world.changes - changes, await world.poll()]).toEqual([0, 1]);
  });
});

describe("no mass removal comes of", () => {
  it.each(["project", "items", "content", "values"])("a page that loses its %s", async (lost) => {
    const world = await planned();
    await world.poll(at(2));
    world.board.quirks.brokenPage = { page: 1, lost };
    world.board.set(world.items[0], { Estimate: 2 });
    const error = await world.poll().catch((thrown) => thrown);
    if (lost === "project") expect(error).toMatchObject({ temporary: true, accessGone: false });
    expect(world.snapshot().issues.map(({ title }) => title)).toEqual(Array(4).fill("Work on acme/app"));
    expect(world.days()[1]).toBe(lost === "project" ? 15 : 16);
    world.board.quirks = {};
    await world.poll();
    expect(world.days()).toEqual([15, 16]);
  });

  it.each([
    { kind: "status", status: 502 },
    { kind: "cut-off" },
    { kind: "reset" },
    { kind: "status", status: 200, body: { errors: [{ type: "RATE_LIMITED", message: "" }] } },
  ])("a read that ends in %o", async (fault) => {
    const world = await planned();
    const before = world.tracker.state;
    world.github.fail({ ...fault, after: 1 });
    await expect(world.poll(at(2))).rejects.toMatchObject({ temporary: true, accessGone: false });
    expect(world.tracker.state).toBe(before);
  });

  it("a stray NOT_FOUND, or a page that is too slow at full size", async () => {
    const world = await planned();
    const errors = [{ type: "NOT_FOUND", path: ["repositoryOwner", "projectV2"], message: "" }];
    world.github.fail({
      kind: "status",
      status: 200,
      body: { data: { repositoryOwner: { projectV2: null } }, errors },
      times: 1,
    });
    world.github.fail({ kind: "status", status: 504, after: 1, times: 2 });
    world.board.finish(world.items[0]);
    await world.poll(at(1));
    expect(world.days()).toEqual([14]);
  });

  it("a list that leaves items out", async () => {
    const world = await planned();
    world.board.quirks.unlisted = world.items;
    await world.edit(at(2), () => world.board.set(world.items[0], { Estimate: 2 }));
    expect(world.days()).toEqual([15, 16]);
  });

  it("many issues of a repo vanishing at once, whereas taking many off the board is one", async () => {
    const world = await planned();
    const more = [1, 1, 1, 1, 16].map((points) => world.add(points));
    await world.poll();
    for (const number of [1, 2, 3, 4]) world.app.deleteIssue(number);
    await world.poll(at(2));
    await world.edit(at(2, 10.6), () => more.slice(0, 4).map((item) => world.board.remove(item)));
    expect([world.days(), world.warnings()]).toEqual([[35, 31], ["hidden_items"]]);
  });

  it("but those that stay missing for an hour, while their repo's other issues can be read, were deleted", async () => {
    const world = await planned();
    world.add(16);
    for (const points of [32, 32, 32, 32]) world.add(points, {}, world.api);
    await world.poll();
    world.board.quirks = { omitsHidden: true };
    world.github.accounts.grant(TOKEN, SOME_REPOS);
    for (const number of [1, 2, 3, 4]) world.app.deleteIssue(number);
    for (const instant of [at(2, 23.5), at(3, 0.75), at(4)]) await world.poll(instant);
    expect(world.days()).toEqual([159, 159, 144, 144]);
    const { issues, history } = world.snapshot();
    expect(issues[0]).toMatchObject({ repo: "acme/app", number: 1, title: "(deleted or transferred)" });
    expect(history.gaps).toMatchObject([{ message: expect.stringContaining("cannot see 4 open items") }]);
    expect(JSON.stringify(world.snapshot())).not.toContain("acme/api");
  });

  it("a field that is renamed in mid-read", async () => {
    const world = await planned();
    let calls = 0;
    const renaming = (url, init) => {
      if (++calls === 2) world.board.renameField("Sprint", "Cycle");
      return fetch(url, init);
    };
    world.restart({ fetch: renaming });
    await world.poll(at(2));
    expect([world.days(), world.tracker.describe().iterationField]).toEqual([[15, 15], "Cycle"]);
  });
});

describe("polling", () => {
  it("costs one point while the board is quiet, and tells of no change", async () => {
    const world = await planned();
    for (let count = 0; count < 150; count++) world.add(1);
    await world.poll(at(2));
    const { changes } = world;
    const costs = [];
    for (let count = 0; count < 25; count++) costs.push(await world.poll());
    expect([new Set(costs), world.changes - changes]).toEqual([new Set([1]), 0]);
    expect(Date.parse(world.snapshot().fetchedAt)).toBe(world.now());
  });

  it.each([{ listLagMs: 3 * MINUTE }, { updatedAtLagMs: 3 * MINUTE }])(
    "catches up within minutes with %o",
    async (quirks) => {
      const world = await planned();
      world.board.quirks = quirks;
      await world.edit(at(2), () => [world.add(16), world.board.remove(world.items[0])]);
      for (let count = 0; count < 5; count++) await world.poll();
      expect(world.days()).toEqual([15, 30]);
    },
  );

  it.each(["half an hour", "a webhook"])("finds what the check misses after %s", async (cause) => {
    const world = await planned();
    world.board.finish(world.items[0]);
    world.board.archive(world.items[0]);
    await world.edit(at(2), () => [world.board.set(world.items[0], { Estimate: 2 })]);
    expect(world.days("done")).toEqual([1, 1]);
    if (cause === "a webhook") await world.tracker.expire({ issues: true });
    await world.poll(world.now() + (cause === "a webhook" ? 1 : 30) * MINUTE);
    expect(world.days("done")).toEqual([1, 2]);
  });

  it("sees an edit that moves no timestamp, as one in the second of the last poll does", async () => {
    const world = await planned();
    for (const points of [2, 3]) {
      world.goTo(at(1));
      world.board.set(world.items[0], { Estimate: points });
      await world.poll(at(1));
    }
    expect([world.days(), await world.poll()]).toEqual([[17], 1]);
  });

  it("watches a large sprint's items in turns", async () => {
    const world = await planned();
    for (let count = 0; count < 250; count++) world.add(0);
    await world.poll(at(1));
    for (const number of [1, 100, 200, 254]) world.app.close(number);
    for (let count = 0; count < 8; count++) await world.poll();
    expect(world.report().issues.filter(({ state }) => state === "done")).toHaveLength(4);
  });

  it.each([1000, 5000])("keeps a busy board of %i items within half of the quota, through restarts", async (size) => {
    // Each page of this small board is priced as the large one's whole list.
    let points = 0;
    const priced = async (url, init) => {
      const reply = await fetch(url, init);
      const body = await reply.json();
      if (init.body.includes("after:")) body.data.rateLimit.cost = (3 * size) / 100;
      points += body.data.rateLimit.cost;
      return new Response(JSON.stringify(body));
    };
    const world = await planned({ settings: { fetch: priced } });
    points = 0;
    for (let second = 0; second < 3600; second++) {
      if (second % 600 === 0) world.restart();
      world.board.set(world.items[0], { Estimate: second });
      await world.poll(at(2) + second * 1000);
    }
    expect(points).toBeGreaterThan(1500);
    expect(points).toBeLessThanOrEqual(2500);
    expect(world.now() - Date.parse(world.snapshot().fetchedAt)).toBeLessThan((size / 800) * MINUTE);
  });
});

describe("downtime", () => {
  it("has its changes dated by GitHub's timestamps, and is flagged on the plans that it touches", async () => {
    const world = await planned();
    const { board, items, app } = world;
    await world.poll(at(1));
    const edits = [
      () => board.set(items[0], { Estimate: 3 }),
      () => board.remove(items[1]),
      () => app.close(3),
      () => app.reopen(3),
      () => board.set(items[3], { Sprint: null }),
      () => world.add(16),
    ];
    edits.forEach((edit, index) => {
      world.goTo(at(2 + index));
      edit();
    });
    world.restart();
    await world.poll(at(8));
    expect(world.days()).toEqual([15, 17, 15, 11, 15, 7, 23, 23]);
    expect([world.warnings(), world.warnings("Sprint 2"), world.report().history.complete]).toEqual([
      ["record_gap"],
      [],
      false,
    ]);
  });

  it("is not flagged if the board stayed as it was, or if it was short", async () => {
    const world = await planned();
    world.restart();
    await world.poll(at(3));
    world.board.finish(world.items[0]);
    world.restart();
    await world.poll(at(3, 10.5));
    expect(world.warnings()).toEqual([]);
  });

  it("is flagged for a process that slept through changes", async () => {
    const world = await planned();
    world.goTo(at(2));
    world.board.finish(world.items[0]);
    await world.poll(at(2) + 5 * HOUR);
    expect(world.warnings()).toEqual(["record_gap"]);
  });
});

describe("merging two records", () => {
  const merged = (a, b) => (isAhead(a, b) ? merge(a, b) : merge(b, a));

  it("keeps the stored past under a first look that was taken without it", async () => {
    const world = await planned();
    const { board, items } = world;
    await world.edit(at(2), () => board.set(items[0], { Estimate: 3 }));
    await world.edit(at(3), () => board.set(items[1], { Sprint: "Sprint 2" }));
    const stored = world.tracker.state;
    world.goTo(at(4));
    board.set(items[0], { Estimate: 5 });
    board.remove(items[2]);
    board.renewField("Sprint", { keepValues: true });
    world.add(16);
    world.tracker = world.newTracker();
    await world.poll(at(5));
    await world.edit(at(6), () => board.finish(items[3]));
    world.tracker.restore(merged(stored, world.tracker.state));
    await world.poll();
    // A first look dates no re-estimate, and the removal is found by the poll after the merge.
    expect(world.days()).toEqual([15, 17, 15, 31, 33, 21]);
    expect([world.warnings(), world.tracker.listPlans().length]).toEqual([["record_gap"], 9]);
    const { state } = world.tracker;
    expect(merged(state, stored)).toBe(state);
  });

  it("takes each day from the replica that was polling then", async () => {
    const world = await planned();
    const common = world.tracker.state;
    for (const day of [2, 3]) await world.edit(at(day), () => world.board.set(world.items[0], { Estimate: 10 * day }));
    const first = world.tracker.state;
    world.restart({ state: common });
    await world.poll(at(3) + 2 * MINUTE);
    await world.edit(at(3) + DAY, () => world.board.set(world.items[0], { Estimate: 1 }));
    world.tracker.restore(merged(first, world.tracker.state));
    expect([world.days(), world.warnings()]).toEqual([[15, 34, 44, 15], []]);
  });
});
