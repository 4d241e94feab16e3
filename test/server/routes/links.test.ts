import express from "express";
import { describe, expect, it, vi } from "vitest";
import { LIMITS } from "../../../server/base/limits.js";
import { Database } from "../../../server/database/database.js";
import { sprintTeam } from "../../support/sprints.js";
import { runCommand } from "../cli/support.js";
import { scratchFolder } from "../config/support.js";
import { newFile, onBothEngines, open } from "../database/support.js";
import { basic, call, eventually, repoWith, serve, skip, times } from "../support.js";

const LINKS = "/api/acme/app/1/links";
const JSON_WRITE = { "content-type": "application/json" };
const PASSWORD = basic("sesame");

/** A server behind a password. `write` and `make` give it, and `get` does not. */
async function sharing({ options = {}, ...setup } = {}) {
  const keys = { shareLinks: true, database: newFile(), access: { password: "sesame" }, ...options };
  const server = await serve({ ...setup, options: keys });
  const write = (method, path, headers = {}) =>
    call(server.url + path, {
      method,
      headers: { ...PASSWORD, ...JSON_WRITE, ...headers },
      body: method === "POST" ? "{}" : undefined,
    });
  async function make(path = LINKS) {
    const { status, json } = await write("POST", path);
    expect(status).toBe(201);
    const folder = json.url.slice(server.url.length).replace(/chart\.svg$/, "");
    return { ...json, folder, chart: `${folder}chart.svg`, token: folder.split("/")[2] };
  }
  return { ...server, database: keys.database, write, make };
}

describe("a share link", () => {
  it("gives its view's images to anyone, and nothing else whatever is added", async () => {
    const { make, get, logs } = await sharing({ recordings: [repoWith(), repoWith(1, "acme/other")] });
    const { folder, chart, token } = await make(`${LINKS}?type=burnup&theme=dark&unit=points&other=1`);
    expect(token).toMatch(/^[\da-f]{40}$/);
    const own = await get("/api/acme/app/1/chart.svg?type=burnup&theme=dark&unit=points", PASSWORD);
    const shared = await get(chart);
    expect(shared.body).toBe(own.body);
    expect(shared.headers["cache-control"]).toBe("private, no-cache");
    expect((await get(`${chart}?type=workmap&width=oops&repo=acme/other`)).body).toBe(own.body);
    expect((await get(`${folder}chart.png`)).headers["content-type"]).toBe("image/png");
    expect((await get(`${folder}badge.svg`)).body).toContain("v1 | 0%");
    for (const rest of ["", "report.json", "snapshot.json", "chart.svg/x", "../../api/acme/app/1/report.json"]) {
      expect((await get(folder + rest)).code, rest).toBe("link_not_found");
    }
    expect(logs.join() + (await get("/metrics", PASSWORD)).body).not.toContain(token);
  });

  it("follows the sprints if it is to current", async () => {
    const p = sprintTeam([3]);
    p.repo.editMilestone(1, { state: "open", closed_at: null });
    p.repo.addIssue({ milestone: 1 });
    let now = Date.parse("2026-01-16T13:00Z");
    const { make, get } = await sharing({ recordings: [p.repo.toRecording()], runtime: { wallClock: () => now } });
    const { folder } = await make("/api/acme/app/current/links");
    expect((await get(`${folder}badge.svg`)).body).toContain("Sprint 1");
    now = Date.parse("2026-01-19T12:00Z");
    await eventually(async () => expect((await get(`${folder}badge.svg`)).body).toContain("Sprint 2"));
  });

  onBothEngines((create) =>
    it("is listed, and stops on every replica once it is revoked", async () => {
      const a = await sharing({ options: { database: await create() } });
      const b = await sharing({ github: a.github, options: { database: a.database } });
      const [{ id, chart, url }, kept] = [await a.make(`${LINKS}?width=600px`), await a.make()];
      expect((await a.get(LINKS, PASSWORD)).json).toMatchObject([
        { id, url, plan: "1", query: "width=600" },
        { id: kept.id },
      ]);
      const { etag } = (
        await eventually(async () => ((await b.get(chart)).headers.etag ? b.get(chart) : expect.fail()))
      ).headers;
      expect((await a.write("DELETE", `${LINKS}/${id}`)).status).toBe(204);
      expect((await b.get(chart, { "if-none-match": etag })).status).toBe(404);
      expect((await b.get(kept.chart)).status).toBe(200);
      expect((await a.write("DELETE", `${LINKS}/${id}`)).status).toBe(404);
    }),
  );

  it("stops when its repo leaves the allowlist, is forgotten, or the database cannot say", async () => {
    const a = await sharing();
    const { chart } = await a.make();
    const without = await sharing({ github: a.github, options: { database: a.database, repos: ["acme/other"] } });
    expect((await without.get(chart)).status).toBe(404);

    const { query } = await open(a.database);
    await query("alter table burnline_links rename to away");
    expect((await a.get(chart)).code).toBe("links_unavailable");
    await query("alter table away rename to burnline_links");
    expect((await a.get(chart)).status).toBe(200);

    const env = { BURNLINE_DATABASE: a.database, GITHUB_API_URL: a.github.url };
    expect((await runCommand(["forget", "Acme/App"], { cwd, env })).status).toBe(0);
    expect((await a.get(chart)).status).toBe(404);
  });

  it("tells its holder nothing of why it cannot be drawn", async () => {
    const { make, get, github } = await sharing();
    const { chart } = await make();
    github.fail({ kind: "status", status: 404 });
    skip(120);
    const reply = await get(chart);
    expect(reply.code).toBe("image_unavailable");
    expect(reply.body).not.toContain("acme");
  });

  it("answers while GitHub hangs: with the last chart, or else with a placeholder", async () => {
    const a = await sharing();
    const { chart, folder } = await a.make();
    await eventually(async () => expect((await a.get(chart)).body).not.toContain("loading"));
    a.github.fail({ kind: "hang" });
    skip(120);
    // Nothing is stored for another token.
    const cold = await sharing({ github: a.github, options: { database: a.database, token: "another" } });
    const [stale, empty, png] = await Promise.all([a.get(chart), cold.get(chart), cold.get(`${folder}chart.png`)]);
    expect(stale.body).toContain("out of date");
    expect(empty).toMatchObject({ status: 200, body: expect.stringContaining("History is loading") });
    expect(empty.headers).toMatchObject({ "cache-control": "private, no-store", "x-loading": "placeholder" });
    expect(png).toMatchObject({ status: 503, code: "still_loading" });
  });

  it("costs no call to GitHub and few queries, however it is asked for", async () => {
    const { make, get, github, report } = await sharing({ options: { access: "open" } });
    const { chart } = await make();
    await report();
    github.clearLog();
    const reads = vi.spyOn(Database.prototype, "read");
    const madeUp = (index) => `/shared/${String(index).padStart(40, "0")}/chart.svg`;
    const replies = await times(200, (index) => get(index % 2 ? `${chart}?width=${300 + index}` : madeUp(index)));
    expect(new Set(replies.map(({ status, cache }) => `${status} ${cache}`))).toEqual(
      new Set(["200 HIT", "404 undefined"]),
    );
    expect(github.totals.requests).toBe(0);
    expect(reads.mock.calls.length).toBeLessThan(100);
    reads.mockRestore();
  });
});

const { folder: cwd } = scratchFolder();

describe("making and revoking", () => {
  it("is only for a viewer who may see the plan", async () => {
    const authorize = ({ headers }, repo) => headers.user !== "bo" || repo !== "acme/app";
    const { make, write, get } = await sharing({
      recordings: [repoWith(), repoWith(1, "acme/other")],
      options: { authorize },
    });
    const { id, chart } = await make();
    for (const [method, path] of [
      ["POST", LINKS],
      ["GET", LINKS],
      ["DELETE", `${LINKS}/${id}`],
    ]) {
      expect((await write(method, path, { authorization: "" })).status).toBe(401);
      expect((await write(method, path, { user: "bo" })).status).toBe(403);
    }
    expect((await write("DELETE", `/api/acme/other/1/links/${id}`, { user: "bo" })).status).toBe(404);
    expect((await get(chart)).status).toBe(200);
  });

  it("needs JSON and our own origin, and works mounted behind a body parser", async () => {
    const mount = (handler) => express().use(express.json()).use("/b", handler);
    const server = await sharing({ mount, options: { allowedOrigins: ["https://wiki.example"] } });
    const { json } = await server.write("POST", `/b${LINKS}`, { origin: server.origin });
    expect(json.url).toMatch(`${server.origin}/b/shared/`);
    for (const [method, path] of [
      ["POST", `/b${LINKS}`],
      ["DELETE", `/b${LINKS}/${json.id}`],
    ]) {
      expect((await server.write(method, path, { "content-type": "text/plain" })).status).toBe(415);
      expect((await server.write(method, path, { origin: "https://wiki.example" })).status).toBe(403);
    }
    expect((await server.get(`/b${LINKS}`, PASSWORD)).json).toHaveLength(1);
  });

  it("is revoked with our origin alone or the JSON type alone, but not made without the type", async () => {
    const { url, origin, make, get } = await sharing();
    const send = async (method, path, headers) =>
      (await call(url + path, { method, headers: { ...PASSWORD, ...headers } })).status;
    for (const headers of [{ origin }, JSON_WRITE]) {
      const { id, chart } = await make();
      expect(await send("DELETE", `${LINKS}/${id}`, { origin: "null" })).toBe(403);
      expect([await send("DELETE", `${LINKS}/${id}`, headers), (await get(chart)).status]).toEqual([204, 404]);
    }
    expect(await send("POST", LINKS, { origin })).toBe(415);
  });

  it("refuses a bad view, a plan that does not exist, and one link too many", async () => {
    const { write } = await sharing();
    expect((await write("POST", `${LINKS}?width=1`)).status).toBe(400);
    expect((await write("POST", "/api/acme/app/9/links")).code).toBe("milestone_not_found");
    const replies = await times(LIMITS.linksPerPlan + 1, () => write("POST", LINKS));
    expect(replies.flatMap(({ code }) => code ?? [])).toEqual(["too_many_links"]);
  });

  it("leaves /shared/ to the host app while links are off", async () => {
    const { get } = await serve({ mount: (handler) => express().use(handler, (_, response) => response.send("host")) });
    expect((await get(`/shared/${"0".repeat(40)}/chart.svg`)).body).toBe("host");
  });
});
