import { createSign, generateKeyPairSync } from "node:crypto";
import { get as httpGet } from "node:http";
import { afterEach, describe, expect, it } from "vitest";
import { type FakeGitHub, type FakeGitHubOptions, PLANTED, startFakeGitHub } from "../../../server/fake/github.js";
import { parseLinks } from "../../../shared/github/paging.js";

const NOW = Date.parse("2026-03-02T12:00:00Z");
const R = "/repos/acme/app";
let github: FakeGitHub;

const empty = (full_name: string, more = {}) => ({
  recorded_at: "2026-03-02T12:00:00Z",
  repo: { id: 7, full_name, ...more },
  milestones: [],
  issues: [],
  events: [],
});

async function start(issues = 3, options: FakeGitHubOptions = {}) {
  const recordings = [
    empty("acme/app"),
    empty("acme/secret", { private: true }),
    empty("solo/diary", { private: true }),
  ];
  github = await startFakeGitHub(recordings, { now: () => NOW, users: ["solo"], ...options });
  const repo = github.repo();
  repo.addMilestone("v1");
  for (let count = 0; count < issues; count++) repo.addIssue({ milestone: 1 });
  return repo;
}

const call = (path: string, token?: string, headers = {}, init = {}) =>
  fetch(path.startsWith("http") ? path : github.url + path, {
    headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
    redirect: "manual",
    ...init,
  });
const json = async (path: string, token?: string) => (await call(path, token)).json();
const status = async (path: string, token?: string) => (await call(path, token)).status;
const links = (reply: Response) => parseLinks(reply.headers.get("link"));
const names = (repos) => repos.map((repo) => repo.full_name);

afterEach(() => github.close());

describe("paging", () => {
  it("pages issues by cursor, by the repository's id and with no last page", async () => {
    const repo = await start(5, { basePath: "/api/v3" });
    const first = await call(`${R}/issues?milestone=1&per_page=3`);
    expect([...links(first).keys()]).toEqual(["next"]);
    expect(links(first).get("next")).toMatch(
      /\/api\/v3\/repositories\/7\/issues\?milestone=1&per_page=3&after=.+&page=2$/,
    );
    repo.addIssue({ milestone: 1 });
    repo.deleteIssue(3);
    const second = await call(links(first).get("next"));
    expect((await second.json()).map((issue) => issue.number)).toEqual([2, 1]);
    expect((await json(links(second).get("prev"))).map((issue) => issue.number)).toEqual([6, 5, 4]);
    expect(await status(`${R}/issues?page=100&per_page=100`)).toBe(422);
  });

  it("gives the feed newest first, with each issue as it is today, as far as the cap", async () => {
    const repo = await start(5, { feedCap: 4 });
    repo.close(1);
    repo.reopen(1);
    const first = await call(`${R}/issues/events?per_page=2`);
    expect((await first.json()).map(({ event, issue }) => [event, issue.state])).toEqual([
      ["reopened", "open"],
      ["closed", "open"],
    ]);
    expect(links(first).get("last")).toMatch(/page=2$/);
    const second = await call(links(first).get("next"));
    expect(await status(links(second).get("next"))).toBe(422);
    const own = await json(`${R}/issues/1/events`);
    expect(own.map(({ event, issue }) => [event, issue])).toEqual([
      ["milestoned", undefined],
      ["closed", undefined],
      ["reopened", undefined],
    ]);
  });

  it("filters issues and commits", async () => {
    const repo = await start();
    repo.addIssue({ labels: ["bug"], assignees: ["ann"] });
    repo.close(1);
    repo.commits.push({ date: "2026-01-01T00:00:00Z" }, { date: "2026-02-01T00:00:00Z", author: { login: "ann" } });
    const numbers = async (query) => (await json(`${R}/issues?${query}`)).map((issue) => issue.number);
    expect(await numbers("")).toEqual([4, 3, 2]);
    expect(await numbers("state=all&milestone=1&direction=asc")).toEqual([1, 2, 3]);
    for (const query of ["milestone=none", "labels=bug", "assignee=ann"]) expect(await numbers(query)).toEqual([4]);
    expect(await numbers("since=2026-03-03T00:00:00Z")).toEqual([]);
    expect(await status(`${R}/issues?milestone=9`)).toBe(422);
    expect(await json(`${R}/commits?since=2026-01-15T00:00:00Z`)).toMatchObject([{ author: { login: "ann" } }]);
  });
});

describe("replies", () => {
  it("are as large as GitHub's, gzipped, with secrets planted", async () => {
    await start();
    const reply = await call(`${R}/issues/1`, "t");
    const text = await reply.text();
    expect(text.length).toBeGreaterThan(3000);
    expect(text).toContain(PLANTED.body);
    expect(Object.fromEntries(reply.headers)).toMatchObject({
      "content-encoding": "gzip",
      "set-cookie": expect.stringContaining(PLANTED.cookie),
      "x-oauth-scopes": PLANTED.scopes,
      "access-control-allow-origin": "*",
    });
    expect(await json(R)).toMatchObject({
      temp_clone_token: PLANTED.cloneToken,
      parent: { temp_clone_token: PLANTED.cloneToken },
    });
  });

  it("refuse a caller with no User-Agent, and an unknown API version", async () => {
    await start();
    expect(await new Promise((resolve) => httpGet(github.url + R, (reply) => resolve(reply.resume().statusCode)))).toBe(
      403,
    );
    expect((await call(R, "t", { "x-github-api-version": "2020-01-01" })).status).toBe(400);
  });

  it("let a browser send If-None-Match but not Cache-Control", async () => {
    await start();
    const allowed = (await call(R, undefined, {}, { method: "OPTIONS" })).headers.get("access-control-allow-headers");
    expect(allowed).toContain("If-None-Match");
    expect(allowed).not.toContain("Cache-Control");
  });

  it("redirect from a former name, and say when issues are off", async () => {
    const repo = await start();
    repo.rename("acme/shop");
    const moved = await call(`${R}/milestones?state=all`);
    expect([moved.status, moved.headers.get("location")]).toEqual([
      301,
      `${github.url}/repositories/7/milestones?state=all`,
    ]);
    repo.hasIssues = false;
    expect((await json("/repos/ACME/shop")).has_issues).toBe(false);
    expect(await status("/repos/acme/shop/issues/1")).toBe(410);
  });
});

describe("ETags and the quota", () => {
  it("gives a 304 only to the same token, and charges for it only without one", async () => {
    await start();
    for (const token of ["a", undefined]) {
      const etag = (await call(R, token)).headers.get("etag");
      const again = await call(R, token, { "if-none-match": etag });
      expect([again.status, `W/${again.headers.get("etag")}`]).toEqual([304, etag]);
      expect(github.requests.at(-1).charged).toBe(!token);
      expect((await call(R, "b", { "if-none-match": etag })).status).toBe(200);
    }
    expect(github.totals).toMatchObject({ requests: 6, charged: 5 });
  });

  it("runs out, tells when it resets, and does", async () => {
    let time = NOW;
    await start(0, { quota: { limit: 60, remaining: 1 }, wallClock: () => time });
    expect((await call(R)).headers.get("x-ratelimit-remaining")).toBe("0");
    const refused = await call(R);
    expect([refused.status, Number(refused.headers.get("x-ratelimit-reset"))]).toEqual([403, NOW / 1000 + 3600]);
    expect((await json("/rate_limit")).resources.core.used).toBe(60);
    time += 3_600_000;
    expect((await call(R)).headers.get("x-ratelimit-remaining")).toBe("59");
    github.setQuota(null);
    expect((await call(R)).headers.has("x-ratelimit-limit")).toBe(false);
    expect(await status("/rate_limit")).toBe(404);
  });
});

describe("credentials", () => {
  it("show a private repository only to a token that may see it", async () => {
    await start(0, { tokens: { wide: {}, solo: { login: "solo", repos: ["solo/*"] } } });
    const tries = [undefined, "wrong", "solo", "wide"].map((token) => status("/repos/acme/secret", token));
    expect(await Promise.all(tries)).toEqual([404, 401, 404, 200]);
    expect(names(await json("/orgs/acme/repos", "wide"))).toEqual(["acme/app", "acme/secret"]);
    expect(await status("/orgs/solo/repos", "solo")).toBe(404);
    expect(await json("/users/solo/repos", "solo")).toEqual([]);
    expect(names(await json("/user/repos?affiliation=owner", "solo"))).toEqual(["solo/diary"]);
    const next = links(await call("/orgs/acme/repos?per_page=1", "wide")).get("next");
    expect(next).toMatch(/\/organizations\/\d+\/repos/);
    expect(names(await json(next, "wide"))).toEqual(["acme/secret"]);
    github.accounts.revoke("wide");
    expect(await status(R, "wide")).toBe(401);
  });

  it("trade an app's signed JWT for an installation token that expires", async () => {
    let time = NOW;
    const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
    await start(0, { app: { id: 5, publicKey, tokenLifetimeMs: 1000 }, wallClock: () => time });
    const jwt = (life: number) => {
      const parts = [{ alg: "RS256" }, { iss: 5, iat: NOW / 1000 - 60, exp: NOW / 1000 + life }];
      const signed = parts.map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")).join(".");
      return `${signed}.${createSign("RSA-SHA256").update(signed).sign(privateKey, "base64url")}`;
    };
    for (const bad of [jwt(601), jwt(-1), `${jwt(500).slice(0, -8)}AAAAAAAA`])
      expect(await status(`${R}/installation`, bad)).toBe(401);
    const { id } = await json(`${R}/installation`, jwt(500));
    const { token } = await (
      await call(`/app/installations/${id}/access_tokens`, jwt(500), {}, { method: "POST" })
    ).json();
    expect(names((await json("/installation/repositories", token)).repositories)).toEqual(["acme/app", "acme/secret"]);
    expect(await status("/repos/solo/diary", token)).toBe(404);
    time += 1000;
    expect(await status(R, token)).toBe(401);
  });
});

describe("faults", () => {
  it("strike only the path and the turns that they name", async () => {
    await start();
    github.fail({ kind: "status", status: 502, path: "/issues", after: 1, times: 2 });
    for (const path of ["/issues", "", "/issues", "/issues", "/issues"]) await call(R + path);
    expect(github.requests.map((request) => request.status)).toEqual([200, 200, 502, 502, 200]);
  });

  it("spoil a body, drop a connection or say nothing", async () => {
    await start();
    for (const kind of ["html", "cut-off"] as const) {
      github.fail({ kind, times: 1 });
      await expect(json(R)).rejects.toThrow(SyntaxError);
    }
    github.fail({ kind: "reset", times: 1 });
    await expect(call(R)).rejects.toThrow("fetch failed");
    github.fail({ kind: "hang" });
    await expect(call(R, undefined, {}, { signal: AbortSignal.timeout(100) })).rejects.toThrow(/timeout/);
    github.heal();
    expect(await status(R)).toBe(200);
  });

  it.each([
    [{ kind: "rate-limit" }, "x-ratelimit-remaining", /^0$/],
    [{ kind: "secondary-limit", seconds: 7 }, "retry-after", /^7$/],
    [{ kind: "sso" }, "x-github-sso", /^required/],
    [{ kind: "permission" }, "x-accepted-github-permissions", /issues/],
  ] as const)("refuse with %o", async (fault, header, value) => {
    await start();
    github.fail(fault);
    const reply = await call(R);
    expect(reply.status).toBe(403);
    expect(reply.headers.get(header)).toMatch(value);
  });

  it("count the requests that are in flight together", async () => {
    await start();
    github.fail({ kind: "hang" });
    for (let count = 0; count < 3; count++) call(R).catch(() => {});
    await expect.poll(() => github.totals.peakConcurrency, { timeout: 20_000 }).toBe(3);
  });
});

describe("changes", () => {
  it("keep counters, times and events true", async () => {
    let time = NOW;
    const repo = await start(3, { now: () => time });
    repo.addMilestone("v2");
    time += 1000;
    repo.close(1, "not_planned");
    repo.move(2, 2);
    repo.label(3, "bug");
    repo.deleteIssue(3);
    expect(await json(`${R}/milestones`)).toMatchObject([
      { open_issues: 0, closed_issues: 1 },
      { open_issues: 1, closed_issues: 0 },
    ]);
    expect(await json(`${R}/issues/1`)).toMatchObject({
      state_reason: "not_planned",
      updated_at: "2026-03-02T12:00:01Z",
    });
    expect(await status(`${R}/issues/3`)).toBe(410);
    const events = (await json(`${R}/issues/events`)).map(({ event, issue }) => `${event} ${issue.number}`);
    expect(events).toEqual(["demilestoned 2", "milestoned 2", "closed 1", "milestoned 2", "milestoned 1"]);
  });

  it("leave old names in old events", async () => {
    const repo = await start(1);
    repo.label(1, "bug");
    repo.renameLabel("bug", "defect");
    repo.renameMilestone(1, "1.0");
    expect(await json(`${R}/issues/events`)).toMatchObject([
      { label: { name: "bug" }, issue: { labels: [{ name: "defect" }] } },
      { milestone: { title: "v1" }, issue: { milestone: { title: "1.0" } } },
    ]);
  });

  it("never reach the recording that was served", async () => {
    const first = await start(1);
    first.label(1, "bug");
    const recording = first.toRecording();
    const before = JSON.stringify(recording);
    const copy = github.addRepo(recording);
    copy.close(1);
    copy.assign(1, "ann");
    copy.renameLabel("bug", "defect");
    expect(JSON.stringify(recording)).toBe(before);
  });
});
