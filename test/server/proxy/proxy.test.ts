import { Octokit } from "@octokit/core";
import { paginateRest } from "@octokit/plugin-paginate-rest";
import { describe, expect, it } from "vitest";
import { PLANTED } from "../../../server/fake/github.js";
import { readRecording } from "../../../server/fake/recording.js";
import { hasRecordings, recordingPath } from "../../support/recordings.js";
import { TOKEN } from "../../support/server.js";
import { call, ISSUES, nextOf, REPO, repoWith, serve, skip, stub, times } from "../support.js";

async function allPages(url: string) {
  const reply = await call(url);
  const next = nextOf(reply);
  return next ? [...reply.json, ...(await allPages(next))] : reply.json;
}

describe("what /github serves", () => {
  it("serves each listed endpoint with the token added", async () => {
    const { get, github } = await serve({ options: { commits: true } });
    const paths = ["", "/milestones", "/milestones/1", "/issues", "/issues/1", "/issues/events", "/issues/1/events"];
    for (const path of [...paths, "/commits"]) {
      const reply = await get(REPO + path, { authorization: "Bearer the-callers-own", cookie: "session=1" });
      expect(reply, path).toMatchObject({ status: 200, cache: "MISS" });
      expect(github.requests.at(-1)).toMatchObject({ url: `/repos/acme/app${path}` });
      expect(github.requests.at(-1).headers.authorization).toBe(`Bearer ${TOKEN}`);
      expect(github.requests.at(-1).headers.cookie).toBeUndefined();
    }
  });

  it("refuses other repos, endpoints and methods without a call to GitHub", async () => {
    const { get, url, github } = await serve({
      recordings: [repoWith(), repoWith(1, "acme/hidden")],
      options: { repos: "acme/app" },
    });
    const paths = [
      ...["/commits", "/contents/README.md", "/issues/1/comments", "/issues/", "/issues/01", "/issues/1/timeline"],
      ...[
        "/../hidden/issues",
        "/%2e%2e/hidden/issues",
        "%2f..%2fhidden/issues",
        "/issues/..%2f..%2fhidden",
        "\\..\\hidden",
      ],
      ...["./issues", ".git/issues", "2/issues", "%00/issues", ";x/issues", "//issues"],
    ].map((path) => REPO + path);
    const others = [
      "repos/acme/hidden",
      "repos/acme/%61pp",
      "repos/acme/%D0%B0pp",
      "repos/acme%2fapp/issues",
      "repos/acme/..",
    ];
    const more = [
      "repositories/1/issues",
      "repositories/2/issues",
      "user",
      "graphql",
      "orgs/other/repos",
      "/example.test/",
    ];
    for (const path of [...paths, ...[...others, ...more].map((each) => `/github/${each}`), "/api/acme/hidden/live"]) {
      const reply = await get(path);
      expect(reply.status, path).toBe(404);
      expect(reply.json.error.message).toBeTruthy();
    }
    for (const method of ["POST", "PUT", "PATCH", "DELETE", "OPTIONS"]) {
      expect(await call(url + ISSUES, { method })).toMatchObject({ status: 405, headers: { allow: "GET, HEAD" } });
    }
    expect(github.requests).toEqual([]);
  });

  it("keeps back bodies at any depth, the clone token, and GitHub's own headers", async () => {
    const { get, github } = await serve();
    for (const path of ["", "/issues", "/issues/1", "/issues/events"]) {
      const reply = await get(REPO + path);
      expect(JSON.stringify([reply.body, reply.headers])).not.toMatch(/planted|temp_clone_token/i);
    }
    expect((await get(`${ISSUES}/events`)).json[0].issue.body).toBeNull();
    const repository = { full_name: "acme/app", parent: { temp_clone_token: "t" }, permissions: {} };
    github.fail({
      kind: "status",
      status: 200,
      body: { number: 2, body_html: "<p>", deep: [{ body_text: "p", repository }] },
    });
    const expected = { number: 2, body_html: null, deep: [{ body_text: null, repository: { full_name: "acme/app" } }] };
    expect((await get(`${ISSUES}/2`)).json).toEqual(expected);
  });

  it("lets bodies through with exposeBodies, but never the clone token", async () => {
    const { get } = await serve({ options: { exposeBodies: true } });
    expect((await get(`${ISSUES}/1`)).json.body).toContain(PLANTED.body);
    expect((await get(REPO)).body).not.toContain(PLANTED.cloneToken);
  });

  it("names a bad parameter and its fix", async () => {
    const { get, github } = await serve();
    const reply = await get(`${ISSUES}?state=half`);
    expect(reply.status).toBe(400);
    expect(reply.json.error.message).toBe('state cannot be "half". Give open, closed, all.');
    expect(github.requests).toEqual([]);
  });

  it("gives valid JSON to callers that accept gzip and to those that do not", async () => {
    const { get } = await serve();
    const packed = await get(ISSUES, { "accept-encoding": "br, gzip" });
    expect(packed.headers["content-encoding"]).toBe("gzip");
    for (const headers of [{}, { "accept-encoding": "gzip;q=0" }]) {
      const plain = await get(ISSUES, headers);
      expect(plain.headers["content-encoding"]).toBeUndefined();
      expect(plain.json).toEqual(packed.json);
    }
  });
});

describe("the cache of /github", () => {
  it("misses, hits, revalidates for free, and sees a change", async () => {
    const { get, fresh, github } = await serve();
    const first = await get(ISSUES);
    expect([first.cache, (await get(ISSUES)).cache]).toEqual(["MISS", "HIT"]);
    expect(await get(ISSUES, { "if-none-match": first.headers.etag })).toMatchObject({ status: 304, body: "" });
    skip(61);
    expect((await get(ISSUES)).cache).toBe("REVALIDATED");
    expect(github.totals).toMatchObject({ requests: 2, charged: 1 });
    github.repo().close(1);
    skip(61);
    expect((await fresh(ISSUES)).json).toHaveLength(2);
  });

  it("expires a response when the clock is set back", async () => {
    const { get } = await serve();
    await get(ISSUES);
    skip(-3600);
    expect((await get(ISSUES)).cache).toBe("REVALIDATED");
  });

  it("gives each hit the headers for its own request", async () => {
    const origin = "https://wiki.test";
    const { get } = await serve({ recordings: [repoWith(45)], options: { allowedOrigins: origin } });
    const [gzip, cors, host] = [{ "accept-encoding": "gzip" }, { origin }, { host: "a.test" }];
    for (const asked of [{}, {}, gzip, gzip, {}, cors, cors, {}, host, host, {}]) {
      const { headers, json } = await get(ISSUES, asked);
      expect(json).toHaveLength(30);
      expect(headers["content-encoding"]).toBe(asked["accept-encoding"]);
      expect(headers["access-control-allow-origin"]).toBe(asked.origin);
      expect(headers.link.includes("a.test")).toBe(asked === host);
    }
  });

  it("makes one call for any number of callers, spellings and unknown parameters", async () => {
    const { get, github } = await serve();
    github.fail({ kind: "delay", ms: 100 });
    const replies = await times(100, (index) =>
      get(
        index % 2
          ? `${ISSUES}?state=all&per_page=100&x=${index}`
          : "/github/repos/ACME/App/issues?callback=f&per_page=500&page=1&state=all",
      ),
    );
    expect(new Set(replies.map(({ body }) => body)).size).toBe(1);
    expect(github.requests.map(({ url }) => url)).toEqual(["/repos/acme/app/issues?per_page=100&state=all"]);
  });
});

describe("lists of several pages", () => {
  it.each(["cursor", "numbered"])("links %s pages back to us, the same on a hit", async (issuePaging) => {
    const { url, get, github } = await serve({ recordings: [repoWith(45)], github: { issuePaging }, mount: "/a/b" });
    const [first, again] = [await get(ISSUES), await get(ISSUES)];
    expect(again.headers.link).toBe(first.headers.link);
    expect(nextOf(first).startsWith(`${url}${ISSUES}?`)).toBe(true);
    expect(new Set((await allPages(url + ISSUES)).map(({ number }) => number)).size).toBe(45);
    expect(github.requests.map(({ url }) => url.split("?")[0])).toEqual(Array(2).fill("/repos/acme/app/issues"));
  });

  it("builds links for each request, and believes forwarded headers only when told to", async () => {
    const recordings = [repoWith(45)];
    const headers = {
      host: "a.test",
      "x-forwarded-host": "b.test",
      "x-forwarded-proto": "https",
      "x-forwarded-prefix": "/tools",
    };
    const plain = await serve({ recordings });
    expect(nextOf(await plain.get(ISSUES, headers))).toMatch(/^http:\/\/a\.test\/github\//);
    expect(nextOf(await plain.get(ISSUES))).toContain(plain.url);
    expect((await plain.get(ISSUES, { host: "a.test/>" })).code).toBe("bad_host");
    const trusting = await serve({ recordings, options: { trustProxy: true } });
    expect(nextOf(await trusting.get(ISSUES, headers))).toMatch(/^https:\/\/b\.test\/tools\/github\//);
    const told = await serve({ recordings, options: { publicUrl: "https://c.test/tools/b" }, mount: "/b" });
    expect(nextOf(await told.get(ISSUES, headers))).toMatch(/^https:\/\/c\.test\/tools\/b\/github\//);
  });

  it("finds the 101st issue although the full first page is unchanged", async () => {
    const { url, get, fresh, github } = await serve({ recordings: [repoWith(100)] });
    const path = `${ISSUES}?per_page=100&direction=asc`;
    github.repo().addMilestone("v2");
    const before = await get(path);
    github.repo().addIssue({ milestone: 2 });
    skip(61);
    expect((await fresh(path)).headers.etag).not.toBe(before.headers.etag);
    expect(await allPages(url + path)).toHaveLength(101);
  });

  it("sees a change on the second page only", async () => {
    const { url, github } = await serve({ recordings: [repoWith(45)] });
    await allPages(url + ISSUES);
    github.repo().retitle(1, "Changed");
    skip(61);
    expect((await allPages(url + ISSUES)).at(-1).title).toBe("Changed");
  });

  it("does not join a changed first page to an older second one", async () => {
    const { url, get, github } = await serve({ recordings: [repoWith(45)], github: { issuePaging: "numbered" } });
    const second = nextOf(await get(ISSUES));
    skip(40);
    await call(second);
    github.repo().addIssue();
    skip(30);
    expect(new Set((await allPages(url + ISSUES)).map(({ number }) => number)).size).toBe(46);
  });

  async function expectOctokitToPage(recording) {
    const { url } = await serve({ recordings: [recording] });
    const octokit = new (Octokit.plugin(paginateRest))({ baseUrl: `${url}/github` });
    const [owner, repo] = recording.repo.full_name.split("/");
    const numbers = (items) => items.map(({ number }) => number).sort();
    const read = (path, more = {}) => octokit.paginate(`GET /repos/{owner}/{repo}/${path}`, { owner, repo, ...more });
    expect(numbers(await read("issues", { state: "all" }))).toEqual(numbers(recording.issues));
    expect(numbers(await read("milestones", { state: "all" }))).toEqual(numbers(recording.milestones));
    expect(await read("issues/events")).toHaveLength(recording.events.length);
  }

  it("lets Octokit page through a repo", () => expectOctokitToPage(repoWith(130)));
  it.skipIf(!hasRecordings)("lets Octokit page through a recording", async () =>
    expectOctokitToPage(await readRecording(recordingPath("bitcoin-core-secp256k1"))),
  );
});

describe("redirects", () => {
  it("follows a renamed repo, and pays for the redirect once", async () => {
    const { get, fresh, github } = await serve();
    github.repo().rename("acme/renamed");
    expect((await get(`${ISSUES}/2`)).json.number).toBe(2);
    expect((await get(ISSUES)).json).toHaveLength(3);
    github.clearLog();
    skip(61);
    await fresh(ISSUES);
    expect(github.totals).toMatchObject({ requests: 1, charged: 0 });
  });

  it("follows none to another origin, or in a circle", async () => {
    const heard = [];
    const elsewhere = await stub((request, response) => response.end(String(heard.push(request.url))));
    const { get, github } = await serve();
    github.fail({ kind: "status", status: 301, headers: { location: `${elsewhere}/repos/acme/app` }, times: 1 });
    expect(await get(ISSUES)).toMatchObject({ status: 502, code: "bad_redirect" });
    expect(heard).toEqual([]);
    github.fail({ kind: "status", status: 302, headers: { location: "/repos/acme/app" } });
    expect((await get(REPO)).code).toBe("bad_redirect");
  });

  it("does not follow a transferred issue out of the allowlist", async () => {
    const { get, github } = await serve({
      recordings: [repoWith(), repoWith(1, "acme/hidden")],
      options: { repos: "acme/app" },
    });
    const location = `${github.url}/repositories/${github.repo("acme/hidden").id}/issues/1`;
    github.fail({ kind: "status", status: 301, headers: { location }, path: "/app/issues/3" });
    expect(await get(`${ISSUES}/3`)).toMatchObject({ status: 404, code: "transferred" });
    expect(github.requests.filter(({ url }) => url.startsWith("/repositories"))).toEqual([]);
  });
});
