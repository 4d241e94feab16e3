import { describe, expect, it } from "vitest";
import { TOKEN } from "../../support/server.js";
import { GUARDED, ISSUES, repoWith, serve } from "../support.js";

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
