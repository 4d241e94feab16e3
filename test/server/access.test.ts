import { describe, expect, it, onTestFinished } from "vitest";
import { parseConfig } from "../../server/config/config.js";
import { burnline } from "../../server/index.js";
import { withoutSecrets } from "../../server/log.js";
import { listen } from "../../server/standalone.js";
import { TOKEN } from "../support/server.js";
import { basic, call, ISSUES, REPORT, repoWith, SECRET, serve, times } from "./support.js";

const PASSWORD = "pässword:with a colon";
const GUARDED = [
  "/",
  "/config.json",
  "/element.js",
  "/metrics",
  "/api/repos.json",
  "/api/acme/app/live",
  REPORT,
  ISSUES,
];

describe("a password", () => {
  const guarded = (options = {}) => serve({ options: { access: { password: PASSWORD }, ...options } });

  it("guards everything but /healthz and webhooks, cached or not", async () => {
    const { get, deliver } = await guarded({ webhookSecret: SECRET });
    const { headers } = await get(ISSUES, basic(PASSWORD));
    expect(headers["cache-control"]).toContain("private");
    expect((await get(REPORT, basic(PASSWORD, ""))).status).toBe(200);
    for (const path of [...GUARDED, "/api/acme/unknown/live", "/github/user"]) {
      const reply = await get(path, { "if-none-match": headers.etag });
      expect(reply.status, path).toBe(401);
      expect(reply.headers["www-authenticate"]).toMatch(/^Basic /);
    }
    expect([(await get("/healthz")).status, (await deliver()).status]).toEqual([200, 202]);
  });

  it("does not count a missing one as a guess", async () => {
    const { get } = await guarded();
    await times(30, (index) => get(ISSUES, index % 2 ? {} : { authorization: "Bearer x" }));
    expect((await get(ISSUES, basic("wrong"))).status).toBe(401);
  });

  it("takes no password that only begins like the right one", async () => {
    const long = "x".repeat(300);
    const { get } = await serve({ options: { access: { password: long } } });
    const replies = await Promise.all(
      [long, `${long}\0`, `${long}x`, long.slice(1)].map((each) => get(ISSUES, basic(each))),
    );
    expect(replies.map(({ status }) => status)).toEqual([200, 401, 401, 401]);
  });

  it("slows wrong guesses, yet lets the right one in", async () => {
    const { get } = await guarded();
    const statuses = [];
    for (let count = 0; count < 6; count++)
      statuses.push((await get(ISSUES, basic(PASSWORD.slice(0, count + 1)))).status);
    expect(statuses).toEqual([401, 401, 401, 401, 401, 429]);
    const startedAt = performance.now();
    await times(4, (index) => get(ISSUES, basic(`guess ${index}`)));
    expect(performance.now() - startedAt).toBeGreaterThan(700);
    expect((await get(ISSUES, basic(PASSWORD))).status).toBe(200);
  });
});

describe("authorize", () => {
  const recordings = () =>
    ["acme/app", "acme/Hidden", "beta/one", "beta/Two", "gamma/one"].map((name) => repoWith(1, name));
  const allowed = [null, "acme/app", "beta/two"];
  const authorize = async ({ headers }, repo) =>
    headers.user === "root" || (headers.user === "ann" && allowed.includes(repo));
  const options = { repos: ["acme/app", "acme/Hidden", "beta/*", "gamma/*"], authorize };
  const [root, ann] = [{ user: "root" }, { user: "ann" }];

  it("is asked before the cache, with one spelling of the repo", async () => {
    const { get } = await serve({ recordings: recordings(), options });
    for (const path of ["/api/ACME/hidden/1/report.json", "/github/repos/BETA/One/issues"]) {
      expect([(await get(path, root)).status, (await get(path, ann)).status]).toEqual([200, 403]);
    }
    expect((await get("/api/Beta/TWO/milestones.json", ann)).status).toBe(200);
    expect((await get("/api/acme/hidden/live", ann)).body).toBe((await get("/api/acme/unknown/live", ann)).body);
    for (const path of GUARDED) expect((await get(path)).status, path).toBe(403);
  });

  it("cuts every list of repos down to the viewer's", async () => {
    const { get } = await serve({ recordings: recordings(), options });
    expect((await get("/api/repos.json", root)).json).toHaveLength(5);
    expect((await get("/api/repos.json", ann)).json).toEqual(["acme/app", "beta/Two"]);
    expect((await get("/config.json", ann)).json.repos).toEqual(["acme/app", "beta/*"]);
    expect((await get("/github/orgs/beta/repos", ann)).json.map(({ name }) => name)).toEqual(["Two"]);
  });

  it("lets nobody in when it throws, and keeps its words from the caller", async () => {
    const failing = () => Promise.reject(new Error(`The database is down, says ${TOKEN}`));
    const { get, github, logs } = await serve({ options: { authorize: failing } });
    const reply = await get(ISSUES);
    expect(reply.status).toBe(500);
    expect(reply.body).not.toContain("database");
    expect(github.requests).toEqual([]);
    expect(logs.join()).toContain("The database is down, says [hidden]");
  });
});

describe("safe defaults", () => {
  it("burnline() refuses credentials with nothing to guard them", async () => {
    expect(() => burnline({ repos: "acme/app", token: TOKEN })).toThrow(/password.*authorize.*"open"/);
    expect(() => burnline({ repos: "acme/app", authorize: true })).toThrow(/authorize must be a function/);
    expect(() => burnline({ repos: "acme/app", logger: {} })).toThrow(/logger must have/);
    for (const guard of [{ access: "open" }, { authorize: () => true }]) {
      await burnline({ repos: "acme/app", token: TOKEN, ...guard }).close();
    }
  });

  it("an unguarded server on loopback answers only to its own names", async () => {
    const { github } = await serve();
    const statusOf = async (keys, path, host) => {
      const config = parseConfig({ repos: "acme/app", apiUrl: github.url, ...keys });
      const server = await listen(config, {}, { host: "127.0.0.1", port: 0 });
      onTestFinished(server.close);
      return (await call(server.url + path, { headers: { host } })).status;
    };
    for (const host of ["localhost:1", "127.0.0.1", "[::1]:80", "LOCALHOST."])
      expect(await statusOf({}, "/config.json", host)).toBe(200);
    for (const host of ["rebound.test", "localhost.rebound.test", "127.0.0.1.rebound.test"]) {
      expect(await statusOf({}, "/config.json", host)).toBe(403);
    }
    expect(await statusOf({}, "/healthz", "pod.test")).toBe(200);
    expect(await statusOf({ allowedHosts: "charts.test" }, "/config.json", "Charts.test:8080")).toBe(200);
    expect(await statusOf({ access: "open" }, "/config.json", "any.test")).toBe(200);
    expect(await statusOf({ access: "open", allowedHosts: "charts.test" }, "/config.json", "any.test")).toBe(403);
  });

  it("config.json holds public keys only", async () => {
    const { get, url, github } = await serve({ options: { access: { password: PASSWORD }, webhookSecret: SECRET } });
    const { json, body } = await get("/config.json", basic(PASSWORD));
    expect(json).toMatchObject({ apiUrl: `${url}/github`, serverUrl: ".", repos: ["acme/app"] });
    for (const secret of [TOKEN, PASSWORD, SECRET, github.url]) expect(body).not.toContain(secret);
  });

  it("a log hides known secrets and whatever is shaped like a token", () => {
    const lines = [];
    const logger = withoutSecrets({ warn: (...line) => lines.push(line) }, ['pa"ss']);
    logger.warn({ nested: { key: 'pa"ss' }, count: 1 }, 'ghs_12_eyJ.a-b.c_d0123 and pa"ss');
    expect(lines).toEqual([[{ nested: '{"key":"[hidden]"}', count: 1 }, "[hidden] and [hidden]"]]);
  });
});

describe("other origins", () => {
  const wiki = "https://wiki.test";
  const options = { allowedOrigins: wiki, access: { password: PASSWORD } };

  it("get CORS with credentials only if they are allowed, errors included", async () => {
    const { get } = await serve({ options });
    const cors = { "access-control-allow-origin": wiki, "access-control-allow-credentials": "true" };
    const { headers } = await get(ISSUES, { origin: wiki, ...basic(PASSWORD) });
    expect(headers).toMatchObject({ ...cors, vary: "Accept-Encoding, Origin" });
    expect(headers["access-control-expose-headers"]).toContain("Link");
    expect(await get(ISSUES, { origin: wiki })).toMatchObject({ status: 401, headers: cors });
    for (const origin of [`${wiki}.other.test`, "null"]) {
      expect(
        (await get(ISSUES, { origin, ...basic(PASSWORD) })).headers["access-control-allow-origin"],
      ).toBeUndefined();
    }
  });

  it("need no password for a preflight", async () => {
    const { url } = await serve({ options });
    const preflight = (origin) =>
      call(url + REPORT, { method: "OPTIONS", headers: { origin, "access-control-request-method": "GET" } });
    const reply = await preflight(wiki);
    expect(reply.status).toBe(204);
    expect(reply.headers["access-control-allow-headers"]).toContain("Authorization");
    expect((await preflight("https://other.test")).status).toBe(403);
  });
});
