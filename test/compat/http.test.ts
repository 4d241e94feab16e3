import { createHmac } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import request from "supertest";
import { beforeAll, describe, expect, it } from "vitest";
import { countsOf, releasedReport } from "./report.js";
import { freePort, getJson, listen, PACKAGE, requireEntry, serveRecording, stored } from "./support.js";
import { camelCase, VIEW_KEYS } from "./view-keys.js";

const [JSON_TYPE, SVG] = ["application/json; charset=utf-8", "image/svg+xml; charset=utf-8"];
const MILESTONE = "/api/acme/app/2";
const ORIGIN = "https://wiki.example.com";
const SECRET = "made-up-secret";

let url: string;
beforeAll(async () => {
  url = await serveRecording({ webhookSecret: SECRET, commits: true, allowedOrigins: [ORIGIN] });
});

const signature = (body: string) => `sha256=${createHmac("sha256", SECRET).update(body).digest("hex")}`;
const deliver = (body: string) => request(url).post("/webhook").set("X-Hub-Signature-256", signature(body)).send(body);
const preflight = (origin: string) =>
  request(url).options(`${MILESTONE}/report.json`).set({ origin, "Access-Control-Request-Method": "GET" });

describe("the routes", () => {
  it.each([
    ["/", "text/html; charset=utf-8"],
    ["/element.js", "text/javascript; charset=utf-8"],
    ["/config.json", JSON_TYPE],
    ["/healthz", JSON_TYPE],
    ["/metrics", "text/plain; version=0.0.4; charset=utf-8"],
    ["/api/repos.json", JSON_TYPE],
    ["/api/acme/app/milestones.json", JSON_TYPE],
    ["/api/ACME/App/current/report.json", JSON_TYPE],
    [`${MILESTONE}/snapshot.json`, JSON_TYPE],
    [`${MILESTONE}/report.json`, JSON_TYPE],
    [`${MILESTONE}/report.csv`, "text/csv; charset=utf-8"],
    [`${MILESTONE}/chart.png`, "image/png"],
    [`${MILESTONE}/badge.svg`, SVG],
    ...["burndown", "burnup", "sparkline", "activity", "flow", "workmap"].map((type) => [
      `${MILESTONE}/chart.svg?type=${type}&theme=dark&width=600&height=300`,
      SVG,
    ]),
    ...[
      "",
      "/milestones",
      "/milestones/2",
      "/issues",
      "/issues/3",
      "/issues/events",
      "/issues/3/events",
      "/commits",
    ].map((path) => [`/github/repos/acme/app${path}`, JSON_TYPE]),
    ["/github/orgs/acme/repos", JSON_TYPE],
    ["/github/users/acme/repos", JSON_TYPE],
  ])("GET and HEAD %s give %s", async (path, type) => {
    for (const method of ["GET", "HEAD"]) {
      const reply = await fetch(url + path, { method });
      expect([reply.status, reply.headers.get("content-type")]).toEqual([200, type]);
      await reply.arrayBuffer();
    }
  });

  it("POST /webhook takes a signed delivery", async () => {
    const body = '{"repository":{"full_name":"acme/app"}}';
    await deliver(body).expect("Content-Type", JSON_TYPE).expect(202, { refreshed: "acme/app" });
  });

  it("GET /live is an event stream", async () => {
    const reply = await fetch(`${url}/api/acme/app/live`);
    expect([reply.status, reply.headers.get("content-type")]).toEqual([200, "text/event-stream; charset=utf-8"]);
    await reply.body.cancel();
  });

  it("answer an allowed origin's preflight", () =>
    preflight(ORIGIN).expect(204).expect("Access-Control-Allow-Origin", ORIGIN));

  it("send data with caching headers", async () => {
    const get = () => request(url).get(`${MILESTONE}/report.json`);
    await get();
    const { headers } = await get().expect("Cache-Control", "private, no-cache").expect("X-Cache", "HIT");
    await get().set("If-None-Match", headers.etag).expect(304);
  });

  it("keep the fields of their small replies", async () => {
    expect(await getJson(`${url}/healthz`)).toMatchObject({ status: "ok" });
    expect(await getJson(`${url}/api/repos.json`)).toEqual(["acme/app"]);
    expect(await getJson(`${url}/api/acme/app/milestones.json`)).toMatchObject(stored("milestones.json"));
    const { timeZone, offDays, holidays, unit, sizeLabel, sizes, unsized, pullRequests, doneLabels, ideal } =
      stored("config-defaults.json");
    expect(await getJson(`${url}/config.json`)).toMatchObject({
      ...{ serverUrl: ".", apiUrl: `${url}/github`, repos: ["acme/app"], pollSeconds: 60, commits: true, theme: {} },
      ...{ timeZone, offDays, holidays, unit, sizeLabel, sizes, unsized, pullRequests, doneLabels, ideal },
    });
  });
});

describe("a served Report", () => {
  it("has the released fields and counts", async () => {
    const report = await getJson(`${url}${MILESTONE}/report.json`);
    releasedReport.parse(report);
    expect(report).toMatchObject(countsOf(stored("report.json")));
  });

  it.each(VIEW_KEYS.filter(([name]) => name !== "size-label"))(
    "takes %s in the query",
    async (name, value, effect, others = {}) => {
      const get = (text: string) =>
        request(url)
          .get(`${MILESTONE}/report.json`)
          .query({ [camelCase(name)]: text, ...others });
      expect((await get(value)).body).toMatchObject(effect);
      if (name === "ideal") await get("neither").expect(400);
    },
  );

  it("begins its CSV with the released columns", async () => {
    const lines = (await request(url).get(`${MILESTONE}/report.csv`)).text.split("\r\n");
    expect(lines[0]).toMatch(
      /^\ufeffdate,working,scope,done,remaining,ideal,added,removed,velocity,heat,unit,repo,milestone(,|$)/,
    );
    expect(lines[9]).toMatch(/^2026-03-10,true,33,9,24,[\d.]+,5,0,5,(stuck|normal|hot),points,acme\/app,Launch(,|$)/);
  });
});

describe("the metrics", () => {
  it.each([
    ["cache_replies_total", "counter", '{outcome="hit"}'],
    ["cache_replies_total", "counter", '{outcome="miss"}'],
    ["cache_replies_total", "counter", '{outcome="revalidated"}'],
    ["cache_replies_total", "counter", '{outcome="stale"}'],
    ["github_requests_total", "counter", '{status="200"}'],
    ["github_quota_remaining", "gauge", '{credential="'],
    ["github_request_duration_seconds", "histogram", "_count "],
    ["request_duration_seconds", "histogram", "_count "],
    ["errors_total", "counter", '{code="repo_not_allowed"}'],
    ["cache_bytes", "gauge", '{part="'],
    ["live_connections", "gauge", " "],
  ])("include the %s %s, with %s", async (name, type, sample) => {
    await request(url).get("/api/other/app/milestones.json");
    const { text } = await request(url).get("/metrics");
    expect(text).toContain(`# TYPE burnline_${name} ${type}\n`);
    expect(text).toContain(`\nburnline_${name}${sample}`);
  });

  it("include redis_up where there is a Redis", async () => {
    const server = await mount({ redisUrl: `redis://127.0.0.1:${await freePort()}` });
    expect((await server.get("/metrics")).text).toContain("\nburnline_redis_up 0");
  });
});

/** The middleware, with no GitHub behind it unless `options` gives one. */
async function mount(options: object) {
  const logger = { info() {}, warn() {}, error() {} };
  const apiUrl = `http://127.0.0.1:${await freePort()}`;
  const middleware = requireEntry("burnline").burnline({ repos: ["acme/app"], apiUrl, logger, ...options });
  return Object.assign(request((await listen(middleware)).url), { close: middleware.close });
}

const getWith = async (options: object, path = "/api/acme/app/milestones.json") => (await mount(options)).get(path);

/** Asks the middleware for data while GitHub gives this reply to everything. */
async function whenGitHubSays(status: number, body: unknown = {}, headers = {}, path?: string) {
  const github = await listen((incoming, response) => {
    const reply = typeof body === "function" ? body(incoming.url) : body;
    response.writeHead(status, { "content-type": "application/json", ...headers });
    response.end(typeof reply === "string" ? reply : JSON.stringify(reply));
  });
  return getWith({ apiUrl: github.url, token: "made-up-token", access: "open" }, path);
}

const emptyRepo = (path: string) => (path === "/repos/acme/app" ? { id: 1, full_name: "acme/app" } : []);

async function afterWrongPasswords() {
  const server = await mount({ access: { password: "made-up-password" } });
  const replies = await Promise.all(Array.from({ length: 40 }, (_, index) => server.get("/").auth("me", `${index}`)));
  return replies.find(({ status }) => status !== 401);
}

async function afterClose() {
  const server = await mount({});
  await server.close();
  return server.get("/config.json");
}

describe("the error codes", () => {
  const get = (path: string) => request(url).get(path);

  it.each([
    [400, "bad_setting", () => get(`${MILESTONE}/report.json?unit=hours`)],
    [400, "bad_parameter", () => get("/github/repos/acme/app/issues?state=any")],
    [400, "bad_milestone", () => get("/api/acme/app/first/report.json")],
    [400, "bad_host", async () => (await mount({})).get("/config.json").set("Host", "not a host")],
    [400, "bad_payload", () => deliver("not JSON")],
    [401, "unauthorized", () => getWith({ access: { password: "made-up-password" } })],
    [401, "bad_signature", () => request(url).post("/webhook").send("{}")],
    [403, "forbidden", () => getWith({ authorize: () => false })],
    [403, "host_not_allowed", () => get("/").set("Host", "other.example")],
    [403, "origin_not_allowed", () => preflight("https://other.example")],
    [403, "missing_permission", () => whenGitHubSays(403)],
    [403, "sso_required", () => whenGitHubSays(403, {}, { "x-github-sso": "required" })],
    [403, "blocked", () => whenGitHubSays(451)],
    [404, "repo_not_allowed", () => get("/api/other/app/milestones.json")],
    [404, "endpoint_not_allowed", () => get("/github/repos/acme/app/pulls")],
    [404, "no_such_route", () => get("/nowhere")],
    [404, "webhooks_off", async () => (await mount({})).post("/webhook")],
    [404, "no_milestones", () => whenGitHubSays(200, emptyRepo, {}, "/api/acme/app/current/report.json")],
    [404, "milestone_not_found", () => get("/api/acme/app/9/report.json")],
    [404, "not_found", () => whenGitHubSays(404)],
    [405, "method_not_allowed", () => request(url).put("/config.json")],
    [410, "issues_disabled", () => whenGitHubSays(410, { message: "Issues are disabled for this repo" })],
    [410, "gone", () => whenGitHubSays(410)],
    [413, "too_large", () => request(url).post("/webhook").set("Content-Length", "6000000")],
    [414, "url_too_long", () => get(`/config.json?${"a".repeat(5000)}`)],
    [422, "refused", () => whenGitHubSays(422)],
    [429, "too_many_requests", afterWrongPasswords],
    [500, "internal", () => getWith({ authorize: () => Promise.reject(new Error("A fault in the host app")) })],
    [502, "github_down", () => whenGitHubSays(500)],
    [502, "unreachable", () => getWith({})],
    [502, "malformed_reply", () => whenGitHubSays(200, "<html>")],
    [502, "reply_too_large", () => whenGitHubSays(200, " ".repeat(21 * 2 ** 20))],
    [502, "bad_redirect", () => whenGitHubSays(301, {}, { location: "/repos/acme/app" })],
    [502, "bad_credentials", () => whenGitHubSays(401)],
    [503, "rate_limited", () => whenGitHubSays(429, {}, { "retry-after": "60" })],
    [503, "stopping", afterClose],
  ])("include %i %s", async (status, code, ask) => {
    const reply = await ask();
    expect(reply.body).toMatchObject({ error: { code, message: expect.any(String) } });
    expect([reply.status, reply.headers["content-type"]]).toEqual([status, JSON_TYPE]);
  });

  // These take seconds, thousands of connections or a special history to bring about, so only their names are pinned.
  it("include the rarer ones, and the codes of warnings", () => {
    const codes = [
      ...["transferred", "not_built", "untrusted_certificate", "access_withdrawn", "too_many_connections", "busy"],
      ...["timeout", "history_loading", "history_unread", "history_capped", "unknown_title", "guessed_join"],
      ...["missing_events", "empty", "pull_requests_left_out", "unsized", "sub_issues", "closed_with_open_issues"],
      ...["changed_after_close", "closed_unfinished", "not_started", "not_converging", "beyond_horizon"],
      ...["leans_on_earlier", "treading_water"],
    ];
    const built = ["dist/server", "dist/shared"]
      .flatMap((folder) => readdirSync(join(PACKAGE, folder), { recursive: true }).map((file) => join(folder, file)))
      .filter((file) => file.endsWith(".js"))
      .map((file) => readFileSync(join(PACKAGE, file), "utf8"))
      .join();
    expect(codes.filter((code) => !built.includes(`"${code}"`))).toEqual([]);
  });
});
