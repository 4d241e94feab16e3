import { describe, expect, it } from "vitest";
import { eventually, REPORT, remaining, repoWith, SNAPSHOT, serve, skip, times } from "../support.js";

describe("history", () => {
  it("is complete in the first answer for an ordinary repo", async () => {
    const { get } = await serve();
    expect(await get(REPORT)).toMatchObject({ cache: "MISS", json: { history: { complete: true, loading: false } } });
  });

  it("does not hold up an answer while it loads, and replaces that answer when it has", async () => {
    const { get, report, github } = await serve({ recordings: [repoWith(150)] });
    github.fail({ kind: "delay", ms: 3000, path: /events.*page=2/ });
    const early = await get(REPORT);
    expect(early.json.history).toMatchObject({ loading: true, complete: false });
    expect(remaining(early)).toBe(150);
    expect((await report()).json.history.complete).toBe(true);
  });

  it("is taken up again after a fault, without waiting for a poll", async () => {
    const { get, report, github } = await serve();
    github.fail({ kind: "status", status: 500, path: "/events" });
    expect((await report()).json.history.complete).toBe(false);
    github.heal();
    await eventually(async () => expect((await get(REPORT)).json.history.complete).toBe(true));
  });
});

describe("the cost at GitHub", () => {
  it("is the same for fifty viewers as for one", async () => {
    const [one, many] = [await serve(), await serve()];
    await one.report();
    await times(50, (index) => many.report(index % 2 ? SNAPSHOT : `${REPORT}?unsized=${index}`));
    expect(many.github.requests.map(({ url }) => url)).toEqual(one.github.requests.map(({ url }) => url));
  });

  it("is no quota for a quiet poll, and at most three calls for a close", async () => {
    const { report, github } = await serve();
    const first = await report();
    github.clearLog();
    skip(61);
    expect((await report()).json.fetchedAt).not.toBe(first.json.fetchedAt);
    expect(github.totals.charged).toBe(0);
    expect(github.totals.requests).toBeLessThanOrEqual(3);
    github.repo().close(1);
    skip(61);
    expect(remaining(await report())).toBe(2);
    expect(github.totals.charged).toBeLessThanOrEqual(3);
  });

  it("finds a deleted issue by the counters, and a renamed label by the next full read", async () => {
    const { report, github } = await serve();
    github.repo().label(1, "size 2");
    await report();
    github.repo().deleteIssue(3);
    skip(61);
    expect((await report()).json.totals.open).toBe(2);
    github.repo().renameLabel("size 2", "size 8");
    skip(601);
    expect(remaining(await report())).toBe(8);
  });
});
