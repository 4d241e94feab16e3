import supertest from "supertest";
import { describe, expect, it } from "vitest";
import { call, repoWith, serve } from "../support.js";

/** A server whose only viewer, ann, may see `acme/app` and not `acme/hidden`, and a URL for each of its routes. */
async function walk(options = {}) {
  const authorize = ({ headers }, repo) =>
    headers.user === "root" || (headers.user === "ann" && repo !== "acme/hidden");
  const recordings = [repoWith(), repoWith(1, "acme/hidden")];
  const server = await serve({ recordings, options: { authorize, commits: true, ...options } });
  const file = /src="\.?\/?assets\/([^"]+)"/.exec((await server.get("/", { user: "root" })).body)[1];
  const urls = (access: string[], name = "app") => {
    const params = { owner: "acme", login: "acme", name, plan: "1", number: "1", file };
    const routes = server.handler.routes.filter(
      (route) => access.includes(route.access) && !route.path.includes(":project"),
    );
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

  it("checks the repo on every route that names one", async () => {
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

  it("refuses the wrong viewer on every route of a repo, even once its reply is cached", async () => {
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
    for (const route of urls(["repo"], "made-up")) {
      // The allowance refills as the test runs, so a call may get through now and then.
      expect([await another(route), await another(route)], route.url).toContain(429);
    }
  });

  it("names a hidden repo in no reply to a viewer", async () => {
    const { urls, get } = await walk();
    for (const { url } of urls(["viewer"])) {
      await get(url, { user: "root" });
      expect((await get(url, { user: "ann" })).body, url).not.toContain("acme/hidden");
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
