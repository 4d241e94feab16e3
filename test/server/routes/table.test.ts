import supertest from "supertest";
import { describe, expect, it } from "vitest";
import { graphql } from "../../support/graphql.js";
import { serveCompany } from "../signin/support.js";
import { call, eventually, repoWith, serve } from "../support.js";

const HIDDEN = ["acme/hidden", "projects/acme/6"];

/**
 * A server whose only viewer, ann, may see `acme/app` and the project `acme/5`, but neither `acme/hidden` nor `acme/6`,
 * and a URL for each of its routes. Both projects hold an issue of `acme/hidden`.
 */
async function walk(options = {}) {
  const authorize = ({ headers }, repo) =>
    headers.user === "root" || (headers.user === "ann" && !HIDDEN.includes(repo));
  const recordings = [repoWith(), repoWith(1, "acme/hidden")];
  const projects = ["acme/5", "acme/6"];
  const server = await serve({
    recordings,
    github: { graphql },
    options: { authorize, commits: true, projects, ...options },
  });
  for (const number of [5, 6])
    server.github.addBoard({ owner: "acme", number }).add(server.github.repo("acme/hidden"), 1);
  const file = /src="\.?\/?assets\/([^"]+)"/.exec((await server.get("/", { user: "root" })).body)[1];
  const urls = (access: string[], name = "app") => {
    const project = { app: "5", hidden: "6" }[name] ?? "7";
    const params = { owner: "acme", login: "acme", name, project, plan: "current", number: "1", file };
    const routes = server.handler.routes.filter((route) => access.includes(route.access));
    expect(routes.length).toBeGreaterThan(0);
    return routes.map(({ method, path }) => ({
      method,
      url: path.replace(/:(\w+)/g, (_, key) => params[key] ?? expect.fail(`Give this test a value for :${key}.`)),
    }));
  };
  // HEAD passes the same checks as GET, and ends a live stream at once.
  const statusOf = async ({ method, url }, user = "") =>
    (await call(server.url + url, { method: method === "GET" ? "HEAD" : method, headers: { user } })).status;
  return { ...server, urls, statusOf };
}

describe("the route table", () => {
  it("has no public route but the health check and the webhook", async () => {
    expect((await walk()).urls(["public"]).map(({ url }) => url)).toEqual(["/healthz", "/webhook"]);
  });

  it("checks the repo or project on every route that names one", async () => {
    const { routes } = (await serve({ options: { commits: true } })).handler;
    expect(routes.filter(({ path, access }) => /:name|:project/.test(path) !== (access === "repo"))).toEqual([]);
  });

  it("refuses a stranger on every other route, even once its reply is cached", async () => {
    const { urls, statusOf } = await walk();
    for (const route of urls(["viewer", "repo"])) {
      const admitted = route.url.endsWith("*") ? 404 : 200;
      const statuses = [await statusOf(route), await statusOf(route, "ann"), await statusOf(route, "ann")];
      expect([...statuses, await statusOf(route)], route.url).toEqual([403, admitted, admitted, 403]);
    }
  });

  it("refuses the wrong viewer on every route of a repo or a project, even once its reply is cached", async () => {
    const { urls, statusOf } = await walk();
    for (const route of urls(["repo"], "hidden")) {
      const statuses = [await statusOf(route, "root"), await statusOf(route, "root"), await statusOf(route, "ann")];
      expect(statuses, route.url).toEqual([200, 200, 403]);
    }
  });

  it("limits a caller who makes up repo names under owner/*, on every route of a repo", async () => {
    const { urls, statusOf } = await walk({ repos: ["acme/*"] });
    const [first] = urls(["repo"], "made-up");
    let tries = 0;
    const another = ({ method, url }) => statusOf({ method, url: url.replace("made-up", `no-${tries++}`) }, "root");
    while ((await another(first)) !== 429) expect(tries).toBeLessThan(200);
    for (const route of urls(["repo"], "made-up").filter(({ url }) => url.includes("made-up"))) {
      // The allowance refills as the test runs, so a call may get through now and then.
      expect([await another(route), await another(route)], route.url).toContain(429);
    }
  });

  it("gives a project that is not listed no route, and asks GitHub nothing", async () => {
    const { urls, statusOf, github } = await walk({ authorize: undefined, repos: ["acme/*"], projects: [] });
    const routes = urls(["repo"]).filter(({ url }) => url.includes("/projects/"));
    expect(routes).toHaveLength(urls(["repo"]).filter(({ url }) => url.startsWith("/api/acme/")).length);
    for (const route of routes) expect(await statusOf(route), route.url).toBe(404);
    expect(github.totals.requests).toBe(0);
  });

  it("names a hidden repo or project in no reply to a viewer", async () => {
    const { urls, get } = await walk();
    for (const { url } of urls(["viewer", "repo"]).filter(({ url }) => !url.endsWith("/live"))) {
      await get(url, { user: "root" });
      expect((await get(url, { user: "ann" })).body, url).not.toMatch(/acme\/(hidden|6)/);
    }
  });

  it("answers another method with the ones that the path takes", async () => {
    const { urls, url: base } = await walk();
    for (const { method, url } of urls(["public", "viewer", "repo"])) {
      await supertest(base)
        .put(url)
        .expect(405)
        .expect("Allow", method === "GET" ? "GET, HEAD" : method);
    }
  });
});

describe("the route table under sign-in, with every feature on", () => {
  /** What a caller with no session gets, where that is not a 401. A new route that needs none must be listed here. */
  const SIGNED_OUT = {
    "/": 302,
    "/index.html": 302,
    "/element.js": 200,
    "/assets/:file": 200,
    "/healthz": 200,
    "/webhook": 404,
    "/auth/login": 302,
    "/auth/callback": 400,
    "/auth/logout": 204,
    "/shared/:token/chart.svg": 404,
    "/shared/:token/chart.png": 404,
    "/shared/:token/badge.svg": 404,
    "/shared/*": 404,
  };
  /** The viewer who may see everything is refused these too. */
  const FOR_ROOT = { "/github/*": 404, "/metrics": 403 };

  it.each([
    ["named", ["acme/app", "acme/hidden"]],
    ["owner/*", ["acme/*"]],
  ])("gives a signed-out caller and the wrong viewer nothing, even from a cache, with %s repos", async (_, repos) => {
    const { url, get, handler, signIn, fake, logs } = await serveCompany({ repos });
    const [root, ann, eve] = [await signIn("root"), await signIn("ann"), await signIn("eve")];
    const file = /src="\.?\/?assets\/([^"]+)"/.exec((await get("/", root)).body)[1];
    await eventually(async () => {
      const { json } = await get("/api/overview.json", root);
      expect([json.loading, [...new Set(json.rows.map(({ repo }) => repo))].length]).toEqual([false, 4]);
    });

    for (const { method, path, access } of handler.routes) {
      async function ask(viewer, isHidden: boolean) {
        const plan = path.includes(":project") ? "current" : "1";
        const subject = isHidden ? { name: "hidden", project: "6" } : { name: "app", project: "5" };
        const params = { owner: "acme", login: "acme", number: "1", id: "none", token: "none", plan, file, ...subject };
        const own = path.replace(
          /:(\w+)/g,
          (_, key) => params[key] ?? expect.fail(`Give this test a value for :${key}.`),
        );
        const headers = { ...viewer, "content-type": "application/json" };
        const reply = await call(url + own, { method: path.endsWith("/live") ? "HEAD" : method, headers });
        expect(reply.headers["cache-control"], path).toMatch(/^private/);
        const text = path.match(/^\/(assets|element)/) ? "" : JSON.stringify(reply.headers) + reply.body;
        for (const secret of fake.secrets) expect(text, path).not.toContain(secret);
        return { status: reply.status, text };
      }
      const label = `${method} ${path}`;
      const admitted = FOR_ROOT[path] ?? { GET: 200, POST: 201, DELETE: 404 }[method];
      for (const isHidden of access === "repo" ? [false, true] : [false]) {
        if (access !== "public") expect((await ask(root, isHidden)).status, label).toBe(admitted);
        const stranger = await ask({}, isHidden);
        expect(stranger.status, label).toBe(SIGNED_OUT[path] ?? 401);
        expect(stranger.text, label).not.toMatch(/acme|classified/i);
        if (access === "public") continue;

        const [some, none] = [await ask(ann, isHidden), await ask(eve, isHidden)];
        expect([some.status, none.status], label).toEqual([
          isHidden ? 403 : admitted,
          access === "repo" ? 403 : admitted,
        ]);
        expect(some.text, label).not.toMatch(/acme\/(hidden|6)|classified/i);
        expect(none.text, label).not.toMatch(/acme|classified|roadmap/i);
      }
    }
    for (const secret of fake.secrets) expect(logs.join()).not.toContain(secret);
  });
});
