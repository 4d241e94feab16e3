import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadSnapshot } from "../../../shared/load/load-snapshot.js";
import { RepoTracker } from "../../../shared/load/tracker.js";
import { act, actions, WITH_EVENTS } from "../../support/actions.js";
import { graphql } from "../../support/graphql.js";
import { project } from "../../support/made-up.js";
import { chatter, FEED, QUERY, track } from "./support.js";

/** Day 1: three issues of 3 points, and a pull request. Day 2: #3 and the pull request leave. Day 3: #2 closes, and noise. */
function busy(others = 0) {
  const p = project();
  p.add([3, 3, 3]);
  p.repo.assign(2, "ann");
  const pull = p.repo.addIssue({ milestone: 1, pullRequest: true });
  p.on(2).move(3, null);
  p.repo.move(pull, null);
  for (let count = 0; count < others; count++) {
    p.on(new Date(p.now() + 1000).toISOString()).addIssue({ labels: ["bug"] });
  }
  chatter(p.on(3), 210);
  p.repo.close(2);
  return p;
}

/** Lets `change` see each query, and give another reply or alter the real one. */
const tampering = (change) => (send) => async (url, init) => {
  if (!QUERY.test(url)) return send(url, init);
  const reply = await (await send(url, init)).json();
  const changed = change(reply, JSON.parse(init.body));
  return changed instanceof Response ? changed : Response.json(changed ?? reply);
};
const repositoryOf = (reply) => reply.data.repository;
const itemsOf = (reply) => (repositoryOf(reply).milestone ?? repositoryOf(reply)).issues?.nodes ?? [];

describe("history by GraphQL", () => {
  it.each(["", "/api/v3"])("gives the Snapshot that the feed does, from one page of it (%j)", async (basePath) => {
    const p = busy(230);
    const { load, tracker, calls } = await track(p, { graphql, basePath });
    await load();
    expect(tracker.snapshot(1)).toEqual(p.snapshot());
    // The members, three pages of issues and their recheck, and the pull requests.
    expect([calls(FEED), calls(QUERY)]).toEqual([1, 6]);
  });

  it("is not used when the feed's first page is enough", async () => {
    const p = project();
    p.add(3);
    const { load, calls } = await track(p, { graphql });
    await load();
    expect(calls(QUERY)).toBe(0);
  });

  it("leaves quiet polls free", async () => {
    const { load, github } = await track(busy(), { graphql });
    await load();
    github.clearLog();
    await load();
    expect(github.totals).toMatchObject({ requests: 2, charged: 0 });
  });

  it("reads the members, then the leavers, then the earlier sprints, and says how far it is", async () => {
    const p = project({ title: "Sprint 1", due: "2026-03-13" });
    p.add(2);
    p.on(5).close(1);
    p.on(12).closeMilestone(1);
    p.on(15).addMilestone("Sprint 2", { due: "2026-03-27" });
    const [late, leaver] = [p.repo.addIssue(), p.repo.addIssue({ milestone: 2 })];
    p.on(16).move(late, 2);
    p.on(17).move(leaver, null);
    chatter(p.on(18), 210, late);
    const seen = [];
    const note = () => {
      const { days, history } = report({}, 2);
      const { earlier = [] } = tracker.snapshot(2);
      seen.push({ stage: `${days.slice(0, 4).map(({ scope }) => scope)} ${earlier.length}`, ...history });
    };
    const { load, report, tracker } = await track(p, { graphql }, tampering(note));
    await load(2);
    note();
    expect([...new Set(seen.map(({ stage }) => stage))]).toEqual(["1,1,1,1 0", "0,1,1,1 0", "1,2,1,1 0", "1,2,1,1 1"]);
    const progress = seen.map((each) => each.progress);
    expect(progress).toEqual(progress.toSorted());
    expect([progress[0], progress[1], progress.at(-1)]).toEqual([0, 0.1, 1]);
    expect(seen.findIndex(({ loading }) => !loading)).toBe(seen.length - 1);
    expect(tracker.snapshot(2)).toEqual(p.snapshot(2));
  });

  it("counts an event once when the feed has it under a label's old name", async () => {
    const p = busy();
    p.repo.label(1, "size 5");
    p.repo.unlabel(1, "size 3");
    const { load, repo, scopes, report } = await track(p, { graphql });
    repo.renameLabel("size 3", "size 2");
    repo.renameLabel("size 5", "size 8");
    await load();
    expect([scopes(), report().history.complete]).toEqual([[6, 4, 10], true]);
  });

  it("follows a long timeline, and a long list of labels", async () => {
    const p = busy();
    p.on(1);
    for (let count = 0; count < 120; count++) {
      p.repo.label(3, `area ${count}`);
      if (count >= 40) p.repo.unlabel(3, `area ${count}`);
    }
    p.on(2).retitle(3, "Moved");
    p.on(3);
    const { load, tracker, calls } = await track(p, { graphql });
    await load();
    expect([tracker.snapshot(1), calls(FEED)]).toEqual([p.snapshot(), 1]);
  });

  it("finds a leaver that a comment moves to the start of the list while it is being read", async () => {
    const p = busy(130);
    const comment = (_, { variables }) => {
      if (variables.since && !variables.after) repo.issues.get(3).updated_at = "2026-03-04T12:00:30Z";
    };
    const { load, repo, scopes } = await track(p, { graphql }, tampering(comment));
    await load();
    expect(scopes()).toEqual([9, 6, 6]);
  });

  it("reads an imported member, whose last update is before its events", async () => {
    const p = busy();
    const next = p.on(3).addMilestone("v2");
    const imported = p.on(-9).addIssue();
    p.on(4).move(imported, next);
    p.repo.issues.get(imported).updated_at = "2026-02-21T00:00:00Z";
    chatter(p.on(5), 110);
    const { load, report } = await track(p, { graphql });
    await load(1);
    await load(next);
    expect(report({}, next).days.map(({ scope }) => scope)).toEqual([0, 1, 1]);
  });

  it("has no cap, and closes a gap that the feed cannot", async () => {
    const p = busy();
    const { load, repo, tracker, scopes, report } = await track(p, { graphql, feedCap: 200 });
    await load();
    p.on(4);
    const visitor = repo.addIssue({ milestone: 1, labels: ["size 1"] });
    p.on(5);
    repo.move(visitor, null);
    p.on(6);
    chatter(repo, 500);
    await load();
    expect([scopes(), report().history.complete]).toEqual([[9, 6, 6, 7, 6, 6], true]);
    expect(tracker.state.feed.older).toBeUndefined();
  });

  it("carries on from a stored state, and gives each event the same id", async () => {
    const p = busy(230);
    const states = [];
    const { load, tracker, source, github, calls } = await track(
      p,
      { graphql },
      tampering(() => void states.push(JSON.stringify(tracker.state))),
    );
    await load();
    github.clearLog();
    const resumed = new RepoTracker({ ...source, state: JSON.parse(states[3]) });
    await resumed.readHistory(1);
    expect([resumed.state.events, calls(QUERY)]).toEqual([tracker.state.events, 3]);
    expect(resumed.state.events.every(({ id }) => Number.isSafeInteger(id))).toBe(true);
  });

  it("ends like the feed, whatever happens between polls", async () => {
    const round = fc.record({ steps: actions(WITH_EVENTS, 10), noise: fc.constantFrom(0, 0, 110, 320) });
    await fc.assert(
      fc.asyncProperty(fc.array(round, { minLength: 1, maxLength: 3 }), async (rounds) => {
        const p = project();
        p.add([3, 3, 3]);
        p.repo.addMilestone("v2");
        const { load, repo, tracker, source } = await track(p, { graphql });
        const wait = (seconds) => p.on(new Date(p.now() + seconds * 1000).toISOString());
        for (const { steps, noise } of rounds) {
          for (const step of steps) {
            wait(step.wait % 50);
            act(repo, step);
          }
          wait(1);
          chatter(repo, noise);
          await load();
        }
        expect(tracker.snapshot(1)).toEqual(await loadSnapshot({ ...source, token: undefined, milestone: 1 }));
      }),
      { seed: 20260302, numRuns: 20 },
    );
  });
});

describe("trouble with GraphQL", () => {
  const error = (type, more = {}) => ({ errors: [{ type, message: "No.", ...more }] });
  const status = (code) => () => new Response("<html>", { status: code });

  async function loadWith(change, p = busy()) {
    const { load, tracker, calls } = await track(p, { graphql }, tampering(change));
    await load();
    expect(tracker.snapshot(1)).toEqual(p.snapshot());
    return { pages: calls(FEED), queries: calls(QUERY) };
  }

  it.each([
    ["a 404", status(404)],
    ["a 401", status(401)],
    ["a 403", status(403)],
    ["a 502 at every size", status(502)],
    ["a web page", status(200)],
    ["an empty object", () => ({})],
    ["a missing scope", () => error("INSUFFICIENT_SCOPES")],
    ["a used-up quota", () => error("RATE_LIMITED")],
    ["errors beside data", (reply) => ({ ...reply, ...error("SERVICE_UNAVAILABLE") })],
    ["another repo", (reply) => void Object.assign(repositoryOf(reply), { databaseId: 99 })],
    ["lists that are empty", (reply) => void itemsOf(reply).splice(0)],
    ["timelines that are empty", (reply) => void itemsOf(reply).map((item) => item.timelineItems.nodes.splice(0))],
    ["an item of the wrong shape", (reply) => void itemsOf(reply).push({ number: "7" })],
    ["a list in the wrong order", (reply) => void itemsOf(reply).reverse()],
    [
      "a cursor that stands still",
      (reply) =>
        void Object.assign(repositoryOf(reply).issues ?? {}, { pageInfo: { hasNextPage: true, endCursor: "" } }),
    ],
  ])("falls back to the feed on %s", async (_, change) => {
    const { pages, queries } = await loadWith(change);
    expect(pages).toBe(3);
    expect(queries).toBeLessThanOrEqual(4);
  });

  it.each([
    ["a 502", status(502)],
    ["a timeout inside a 200", () => ({ data: null, errors: [{ message: "This may be the result of a timeout" }] })],
  ])("asks for less after %s", async (_, fail) => {
    expect((await loadWith((_, { variables }) => (variables.first > 25 ? fail() : undefined))).pages).toBe(1);
  });

  it("does without a field that the server lacks", async () => {
    const lacking = { errors: [{ message: "Field 'parent' doesn't exist on type 'Issue'" }] };
    expect((await loadWith((_, { query }) => (query.includes("parent") ? lacking : undefined))).pages).toBe(1);
  });

  it("passes over a hidden item, and reads a lost event by REST", async () => {
    const { pages } = await loadWith((reply) => {
      const leaver = itemsOf(reply).find(({ number }) => number === 3);
      if (!leaver) return void itemsOf(reply).push(null);
      leaver.timelineItems.nodes[1] = null;
      return { ...reply, ...error("INTERNAL", { path: ["repository", "issues", "nodes", 2, "timelineItems"] }) };
    });
    expect(pages).toBe(1);
  });

  it("needs no pull requests for a token that sees none", async () => {
    const p = busy();
    p.repo.deleteIssue(4);
    const refusal = { data: { repository: null }, ...error("FORBIDDEN", { path: ["repository", "pullRequests"] }) };
    expect((await loadWith((_, { query }) => (query.includes("pullRequests") ? refusal : undefined), p)).pages).toBe(1);
  });

  it("leaves a tenth of GraphQL's quota, which REST's does not count against", async () => {
    const p = busy(230);
    // A page of 100 issues, each with three lists, costs 3 points.
    const { load, tracker, calls } = await track(p, { graphql, graphqlQuota: { limit: 1000, remaining: 106 } });
    await load();
    expect([tracker.snapshot(1), calls(QUERY)]).toEqual([p.snapshot(), 2]);
  });

  it.each([
    ["drops the method", (url, { headers }) => fetch(url, { headers })],
    ["throws", (url, init) => (init.method ? Promise.reject(new Error("GET only")) : fetch(url, init))],
  ])("works with a user's fetch that %s", async (_, own) => {
    const p = busy();
    const { source } = await track(p, { graphql });
    expect(await loadSnapshot({ ...source, fetch: own })).toEqual(p.snapshot());
  });

  it("would be seen here, as the fake refuses a field that GitHub does not have", async () => {
    const { github } = await track(busy(), { graphql });
    const body = JSON.stringify({
      query: '{ repository(owner: "acme", name: "app") { issue(number: 1) { closed_at } } }',
    });
    const reply = await fetch(`${github.url}/graphql`, {
      method: "POST",
      headers: { authorization: "Bearer t" },
      body,
    });
    expect((await reply.json()).errors[0].message).toMatch(/Cannot query field "closed_at"/);
  });
});
