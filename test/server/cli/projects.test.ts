import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { addTypicalBoard } from "../../support/boards.js";
import { graphql } from "../../support/graphql.js";
import { scratchFolder } from "../config/support.js";
import { runCommand, serve } from "./support.js";

const { folder } = scratchFolder();
const URL = "https://github.com/orgs/acme/projects/5/views/2?groupedBy=Status";
const DAY_MS = 86_400_000;

/** The command goes by the real clock, so Sprint 1 began three days ago. */
async function setUp() {
  let agoMs = 3 * DAY_MS;
  const tokens = { good: {}, "repo-only": { projects: "no-scope" } };
  const github = await startFakeGitHub([], { graphql, tokens, users: ["ann"], now: () => Date.now() - agoMs });
  onTestFinished(github.close);
  const { board, addIssue } = addTypicalBoard(github, {
    start: new Date(Date.now() - agoMs).toISOString().slice(0, 10),
  });
  const items = [3, 5].map((Estimate) => addIssue({ Sprint: "Sprint 1", Estimate }));
  agoMs = 0;
  const cwd = mkdtempSync(join(folder, "project-"));
  const env = { GITHUB_API_URL: github.url, GITHUB_TOKEN: "good" };
  return {
    github,
    board,
    items,
    cwd,
    env,
    run: (args, more = {}) => runCommand(args, { cwd, env: { ...env, ...more } }),
  };
}

describe("the command, given a project", () => {
  it("serves a pasted URL, and then report adds to its record until forget erases it", async () => {
    const { board, items, cwd, env, run } = await setUp();
    const server = await serve([URL], { cwd, env });
    expect(await server.json("/config.json")).toMatchObject({ repos: [], projects: ["acme/5"] });
    expect((await server.json("/api/projects/acme/5/current/report.json")).totals.scope).toBe(8);
    expect((await server.stop()).stderr).toBe("It serves projects/acme/5.\n");

    const firstDay = async (...args) => JSON.parse((await run(["report", ...args, "-f", "json"])).stdout).days[0].scope;
    board.remove(items[0]);
    expect(await firstDay("projects/acme/5", "--iteration", board.choice("Sprint", "Sprint 1").id)).toBe(8);
    expect((await run(["forget", URL])).stdout).toMatch(/^Erased projects\/acme\/5 /);
    expect(await firstDay(URL)).toBe(5);
  });

  it("reports on an iteration by its title, unless two bear it", async () => {
    const { board, items, run } = await setUp();
    board.set(items[0], { Sprint: "Sprint 2" });
    board.editIteration("Sprint", "Sprint 4", { title: "Sprint 3" });
    const [found, twice, unknown] = await Promise.all(
      ["sprint 2", "Sprint 3", "Sprint 9"].map((title) => run(["report", URL, "--iteration", title, "-f", "json"])),
    );
    expect(JSON.parse(found.stdout).milestone.title).toBe("Sprint 2");
    expect([twice.status, twice.stderr]).toEqual([2, expect.stringContaining(board.choice("Sprint", "Sprint 3").id)]);
    expect([unknown.status, unknown.stderr]).toEqual([2, expect.stringContaining('such as "Sprint 1", "Sprint 2"')]);
  });

  it("checks it, and says which fields and statuses it chose", async () => {
    const { run } = await setUp();
    const BURNLINE_CONFIG_JSON = JSON.stringify({ projects: [{ name: URL, doneStatuses: "in review, Shipped" }] });
    const { status, stderr } = await run(["check"], { BURNLINE_CONFIG_JSON });
    expect([status, stderr.split("\n").map((line) => line.trim())]).toEqual([
      0,
      [
        "projects/acme/5: ok, it can be read.",
        '"Roadmap" has 2 items.',
        'Iteration field: "Sprint"',
        'Size field: "Estimate"',
        'Status field: "Status"',
        'Done: when closed, or in the status "In review"',
        expect.stringMatching(/^It opens on: "Sprint 1", whose id is \w{8}$/),
        expect.stringMatching(/^No status is named "\s?Shipped"/),
        "",
      ],
    ]);
  });

  it("names a missing permission and the token that can have it, and an ambiguous field", async () => {
    const { github, run } = await setUp();
    github.addBoard({ owner: "ann", number: 1 });
    const denied = await run(["check", URL, "https://github.com/users/ann/projects/2"], { GITHUB_TOKEN: "repo-only" });
    expect([denied.status, denied.stderr]).toEqual([
      1,
      expect.stringMatching(/acme\/5: cannot.*classic.*read:project.*Projects: read/),
    ]);

    const board = github.board("ann/1");
    for (const name of ["Sprint A", "Sprint B"]) board.addIterationField(name, []);
    const unclear = await run(["check", "https://github.com/users/ann/projects/1"]);
    expect([unclear.status, unclear.stderr]).toEqual([
      1,
      expect.stringContaining('"Sprint A", "Sprint B". Set iterationField'),
    ]);
  });

  it.each([
    [["report", "projects/acme/5"], { GITHUB_TOKEN: "" }, 1, /without a token.*read:project/],
    [["report", "projects/acme/5", "-m", "2"], {}, 2, /takes --iteration, not --milestone/],
    [["report", "acme/5", "--iteration", "all"], {}, 2, /Write a project as projects\/owner\/5/],
    [["report", "projects/acme/5/all"], {}, 2, /Write projects\/acme\/5 --iteration all/],
    [["backtest", "projects/acme/5"], {}, 2, /cannot test a project/],
    [["report", "acme/5"], {}, 1, /For a project, write projects\/acme\/5/],
    [
      ["check", "https://git.example/orgs/acme/projects/5"],
      { GITHUB_API_URL: "" },
      1,
      /set apiUrl to https:\/\/git.example\/api\/v3/,
    ],
  ])("refuses %j", async (args, env, status, message) => {
    const { run } = await setUp();
    expect(await run(args, env)).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
  });

  it("builds a static site that opens on it", async () => {
    const { run, cwd } = await setUp();
    await run(["build", "site", URL]);
    expect(JSON.parse(readFileSync(join(cwd, "site/config.json"), "utf8")).projects).toEqual(["acme/5"]);
    expect(existsSync(join(cwd, ".burnline"))).toBe(false);
  });
});
