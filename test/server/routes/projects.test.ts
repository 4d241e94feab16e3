import { EventEmitter } from "node:events";
import { describe, expect, it } from "vitest";
import { startSprintBoard } from "../../support/sprint-board.js";
import { eventually, remaining, repoWith, SECRET, serve } from "../support.js";

const PROJECT = "/api/projects/acme/5";
const REPORT = `${PROJECT}/current/report.json`;
const FILES = [
  "snapshot.json",
  "report.json",
  "report.csv",
  "chart.svg?type=workmap",
  "chart.svg?type=flow",
  "badge.svg",
];

async function setUp(options = {}) {
  const world = await startSprintBoard();
  const { github, clock } = world;
  const server = await serve({
    github,
    recordings: [],
    runtime: { now: clock.now },
    options: { projects: "acme/5", ...options },
  });
  return { ...world, ...server };
}

/** ann may not see acme/api. */
const authorize = ({ headers }, repo) => headers.user === "root" || (headers.user === "ann" && repo !== "acme/api");
const [ann, root] = [{ user: "ann" }, { user: "root" }];

describe("a project's routes", () => {
  it("list its iterations, and give the running one, another, or the whole project", async () => {
    const { get, idOf } = await setUp();
    const iterations = (await get(`${PROJECT}/iterations.json`)).json;
    expect(iterations.map(({ title }) => title)).toEqual(["Sprint 1", "Sprint 2", "Sprint 3", "Sprint 4"]);
    expect(iterations[1]).toEqual({ id: idOf("Sprint 2"), title: "Sprint 2", start: "2026-03-16", due: "2026-03-29" });
    expect((await get("/api/projects/ACME/5/current/report.json")).json).toMatchObject({
      repo: "projects/acme/5",
      milestone: { id: idOf("Sprint 2"), number: 2 },
      totals: { scope: 11, done: 3 },
    });
    expect((await get(`${PROJECT}/${idOf("Sprint 1")}/report.json`)).json.totals.done).toBe(8);
    expect((await get(`${PROJECT}/all/report.json`)).json.totals).toMatchObject({ scope: 19, done: 11 });
    const csv = await get(`${PROJECT}/all/report.csv`);
    expect(csv.headers["content-disposition"]).toContain('"projects-acme-5-all.csv"');
  });

  it("open neither another project nor a route of its items' repos", async () => {
    const { get, github } = await setUp();
    github.addBoard({ owner: "acme", number: 6 });
    await get(REPORT);
    const paths = [
      "/api/projects/acme/6/iterations.json",
      "/api/acme/web/milestones.json",
      "/github/repos/acme/web/issues",
      "/github/orgs/acme/repos",
    ];
    for (const path of paths) expect((await get(path)).code, path).toBe("repo_not_allowed");
    expect((await get("/api/repos.json")).json).toEqual([]);
    expect((await get(`${PROJECT}/nope/report.json`)).code).toBe("iteration_not_found");
    expect((await get(`${PROJECT}/a%20b/report.json`)).code).toBe("bad_iteration");
  });

  it("leave a repo whose owner is called projects as it was", async () => {
    const { get, github } = await setUp({ repos: "projects/*" });
    github.addRepo(repoWith(2, "projects/acme"));
    expect((await get("/api/projects/acme/1/snapshot.json")).json.repo).toBe("projects/acme");
    expect((await get("/api/projects/acme/5/snapshot.json")).code).toBe("milestone_not_found");
    expect((await get("/api/projects/acme/6/iterations.json")).code).toBe("repo_not_allowed");
  });
});

describe("a viewer who may not see one of a project's repos", () => {
  it("is asked about the project and then each repo, and sees it in config.json only if allowed", async () => {
    const asked = [];
    const { get } = await setUp({
      repos: "ACME/web",
      projects: "acme/5,acme/6",
      authorize: (_, repo) => asked.push(repo) > 0 && repo !== "projects/acme/6",
    });
    await get(REPORT);
    expect(asked).toEqual(["projects/acme/5", "acme/api", "ACME/web"]);
    expect((await get("/config.json")).json.projects).toEqual(["acme/5"]);
  });

  it("gets the same totals and nothing of its items, in any file, whoever asked before", async () => {
    const { get, idOf } = await setUp({ authorize });
    for (const plan of ["current", "all", idOf("Sprint 1")]) {
      for (const file of FILES) {
        const path = `${PROJECT}/${plan}/${file}`;
        const [full, masked, fullAgain, maskedAgain] = [
          await get(path, root),
          await get(path, ann),
          await get(path, root),
          await get(path, ann),
        ];
        expect([masked.status, masked.body], path).toEqual([200, expect.not.stringMatching(/secret|acme\/api|api#/)]);
        expect([fullAgain.body, maskedAgain.body], path).toEqual([full.body, masked.body]);
        if (file === "snapshot.json") expect(full.body).toContain("secret-past");
      }
    }
    const [full, masked] = [await get(REPORT, root), await get(REPORT, ann)];
    expect(masked.json.totals).toEqual(full.json.totals);
    expect(masked.json.velocity.sprints).toEqual(full.json.velocity.sprints);
    expect(masked.headers["cache-control"]).toBe("private, no-cache");
    const revalidate = async ({ headers }) => (await get(REPORT, { ...ann, "if-none-match": headers.etag })).status;
    expect([await revalidate(full), await revalidate(masked)]).toEqual([200, 304]);
  });

  it("does not get the file that the fast path holds for those who see everything", async () => {
    const { get, handler } = await setUp({ authorize });
    // No guard admits everyone beside `authorize`, so the unmasked file is put in the cache by its handler.
    const route = handler.routes.find(({ path }) => path.endsWith(":project/:plan/report.json"));
    const url = { search: "", params: { plan: "current" }, repo: { name: "projects/acme/5", isNamed: true } };
    await route.handler.handle(url, { isRestricted: false }, { headers: {}, socket: new EventEmitter() });
    expect(route.handler.lookup(url).find({ isRestricted: false })).toBeDefined();
    expect((await get(REPORT, ann)).body).not.toContain("secret");
  });

  it("learns nothing of them from a filter or a what-if", async () => {
    const { get } = await setUp({ authorize });
    const queries = ["label=secret-plan", "assignee=secret-plan", "without=acme/api%232", "doneLabels=secret-plan"];
    const left = (user) =>
      Promise.all(queries.map(async (query) => (await get(`${REPORT}?${query}`, user)).json.totals.remaining));
    expect(await left(root)).toEqual([5, 5, 3, 3]);
    expect(await left(ann)).toEqual([0, 0, 8, 8]);
  });

  it("loses sight of a repo at the next request", async () => {
    const denied = new Set();
    const { get } = await setUp({ authorize: (_, repo) => !denied.has(repo) });
    expect((await get(REPORT)).body).toContain("A secret plan");
    denied.add("acme/api");
    expect((await get(REPORT)).body).not.toContain("secret");
  });
});

describe("a webhook about a project", () => {
  const about = (id, action = "edited") =>
    JSON.stringify({ action, projects_v2_item: { project_node_id: id }, changes: { field_value: { to: 99 } } });

  it("has it read at once, and tells its live streams, but puts nothing in the record", async () => {
    const { get, deliver, watch, board, items, clock } = await setUp({ webhookSecret: SECRET });
    await get(REPORT);
    const stream = await watch("projects/acme/5");
    board.quirks.projectMissesEdits = true;
    clock.advance(60_000);
    board.set(items.open, { Estimate: 4 });
    const reply = await deliver({ event: "projects_v2_item", body: about(board.id) });
    expect([reply.status, reply.json]).toEqual([202, { refreshed: "projects/acme/5" }]);
    await eventually(() => expect(stream.messages).toContain('{"repo":"projects/acme/5"}'));
    expect(remaining(await get(REPORT))).toBe(10);
  });

  it("has it read after an event of an item's repo, and not after one of another project or repo", async () => {
    const { get, deliver, board, web, clock } = await setUp({ webhookSecret: SECRET });
    await get(REPORT);
    clock.advance(60_000);
    web.close(2);
    const others = [
      { repo: "acme/other" },
      { event: "projects_v2_item", body: about("PVT_other") },
      { event: "projects_v2_item", body: about(board.id, "reordered") },
    ];
    for (const other of others) expect((await deliver(other)).json).toEqual({ refreshed: null });
    expect(remaining(await get(REPORT))).toBe(8);
    expect((await deliver({ repo: "acme/web" })).status).toBe(202);
    expect(remaining(await get(REPORT))).toBe(6);
  });
});
