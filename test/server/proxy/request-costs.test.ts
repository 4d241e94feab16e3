import { describe, expect, it } from "vitest";
import { loadSnapshot } from "../../../shared/load/load-snapshot.js";
import { call, ISSUES, nextOf, REPO, repoWith, serve, skip } from "../support.js";

async function walk(url: string) {
  const statuses = [];
  for (let next = url; next; ) {
    const reply = await call(next);
    statuses.push(reply.status);
    next = nextOf(reply);
  }
  return statuses;
}

async function spendBudget(get) {
  for (let number = 9000; number < 9100; number++) if ((await get(`${ISSUES}/${number}`)).status === 429) return;
  throw new Error("The budget did not run out.");
}

describe("a client that follows GitHub's own links", () => {
  it("reads the events of each of a milestone's 300 issues, as a static site does past the feed's cap", async () => {
    const { url } = await serve({ recordings: [repoWith(300)], github: { feedCap: 100, quota: { limit: 5000 } } });
    const statuses = new Set();
    let ownEvents = 0;
    const noting = async (address, init) => {
      const reply = await fetch(address, init);
      statuses.add(reply.status);
      ownEvents += Number(/issues\/\d+\/events/.test(address));
      return reply;
    };
    await loadSnapshot({ repo: "acme/app", milestone: 1, apiUrl: `${url}/github`, fetch: noting, now: Date.now });
    expect(ownEvents).toBeGreaterThanOrEqual(200);
    expect(statuses).not.toContain(429);
  });

  it.each(["acme/app", "acme/*"])("pages through %s although its address has no budget left", async (allowed) => {
    const { url, get } = await serve({
      recordings: [repoWith(130)],
      options: { repos: [allowed] },
      github: { quota: { limit: 5000 } },
    });
    await get(REPO);
    await spendBudget(get);
    expect(await walk(`${url}${REPO}/milestones?state=all`)).toEqual([200]);
    expect(await walk(`${url}${ISSUES}?milestone=1&state=all&per_page=100`)).toEqual([200, 200]);
    expect(await walk(`${url}${ISSUES}/events?per_page=30`)).toEqual(Array(5).fill(200));
    for (const query of ["milestone=2", "per_page=31", "labels=x", "page=9"]) {
      expect((await get(`${ISSUES}?${query}`)).status, query).toBe(429);
    }
  });

  it("pays for pages once half the quota is gone", async () => {
    const { url, get } = await serve({
      recordings: [repoWith(130)],
      github: { quota: { limit: 5000, remaining: 2400 } },
    });
    await spendBudget(get);
    expect(await walk(url + ISSUES)).toEqual([200, 429]);
  });
});

it("one caller who walks proper pages gets a tenth of the quota, and is logged", async () => {
  const names = Array.from({ length: 30 }, (_, index) => `acme/r${index}`);
  const { get, github, logs } = await serve({
    recordings: names.map((name) => repoWith(1, name)),
    options: { repos: ["acme/*"], trustProxy: true },
    github: { quota: { limit: 1200 } },
  });
  const from = (address: string, path: string) => get(`/github/repos/${path}`, { "x-forwarded-for": address });
  const statuses = [];
  for (const name of names) {
    for (const page of ["", "/milestones", "/issues", "/issues?state=all", "/issues/events"]) {
      statuses.push((await from("192.0.2.7", name + page)).status);
    }
  }
  expect(statuses).toEqual([...Array(120).fill(200), ...Array(30).fill(429)]);
  expect(github.totals.charged).toBe(120);
  expect(logs.map((line) => JSON.parse(line))).toMatchObject([{ code: "caller_limited", address: "192.0.2.7" }]);
  expect((await from("192.0.2.7", "acme/r0/issues")).status).toBe(200);
  expect((await from("192.0.2.8", "acme/r29")).status).toBe(200);
  skip(3600);
  expect((await from("192.0.2.7", "acme/r28")).status).toBe(200);
});
