import { describe, expect, it, onTestFinished } from "vitest";
import { parseConfig } from "../../../server/config/config.js";
import { createGitHub } from "../../../server/github/index.js";
import { TOKEN } from "../../support/server.js";
import { nextOf, published, repoWith, serve, skip } from "../support.js";

describe("owner/*", () => {
  it("lists an organisation over all its pages, for free the second time", async () => {
    const recordings = Array.from({ length: 130 }, (_, index) => repoWith(0, `acme/r${index}`));
    const { get, fresh, github } = await serve({ recordings, options: { repos: "acme/*" } });
    expect((await get("/api/repos.json")).json).toHaveLength(130);
    const page = await get("/github/orgs/acme/repos?per_page=100");
    expect(page.body).not.toContain("temp_clone_token");
    expect(nextOf(page)).toMatch(/\/github\/orgs\/acme\/repos\?per_page=100&page=2$/);
    github.clearLog();
    skip(61);
    await fresh("/api/repos.json");
    expect(github.totals).toMatchObject({ requests: 2, charged: 0 });
  });

  it("lists a user's private repos too, and nobody else's", async () => {
    const { get, github } = await serve({
      recordings: [repoWith(1, "ann/notes"), published(repoWith(1, "ann/site")), repoWith()],
      github: { users: ["ann"], tokens: { [TOKEN]: { login: "ann" } } },
      options: { repos: "ann/*" },
    });
    expect((await get("/api/repos.json")).json).toEqual(["ann/notes", "ann/site"]);
    const client = createGitHub(parseConfig({ apiUrl: github.url, token: TOKEN }));
    onTestFinished(client.close);
    expect(await client.listRepos("ann")).toEqual(["ann/notes", "ann/site"]);
  });

  it("is not needed for an owner's listing, which holds allowed repos only", async () => {
    const { get } = await serve({
      recordings: [repoWith(), repoWith(1, "acme/hidden")],
      options: { repos: "acme/app" },
    });
    for (const place of ["orgs", "users"]) {
      expect((await get(`/github/${place}/acme/repos`)).json.map(({ name }) => name)).toEqual(["app"]);
    }
  });
});
