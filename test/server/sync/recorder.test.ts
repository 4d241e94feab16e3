import { execFile } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { startSprintBoard } from "../../support/sprint-board.js";
import { scratchFolder } from "../config/support.js";
import { eventually, gauge, repoWith, serve, skip } from "../support.js";

const { folder } = scratchFolder();
const REPORT = "/api/projects/acme/5/current/report.json";

async function setUp(options = {}, runtime = {}) {
  const world = await startSprintBoard();
  const { github, clock } = world;
  const server = await serve({
    github,
    recordings: [],
    runtime: { now: clock.now, ...runtime },
    options: { projects: "acme/5", ...options },
  });
  const stateOf = async () => gauge(await server.get("/metrics"), 'cache_bytes{part="repos"}');
  /** Moves to the next day, and waits for a poll that nobody asked for. A request joins it if it is still running. */
  async function nextDay() {
    github.clearLog();
    clock.advance(86_400_000);
    skip(3600);
    await eventually(() => expect(github.totals.requests).toBeGreaterThan(0));
    await server.get(REPORT);
  }
  await eventually(async () => expect(await stateOf()).toBeGreaterThan(0));
  return { ...world, ...server, nextDay };
}

const scopes = ({ json }) => json.days.map(({ scope }) => scope);

describe("a configured project", () => {
  it("is recorded from the start with nobody watching, also after an outage", async () => {
    const { get, github, board, items, clock, nextDay } = await setUp();
    clock.advance(86_400_000);
    board.set(items.open, { Estimate: 4 });
    await nextDay();
    const heal = github.fail({ kind: "status", status: 502 });
    await nextDay();
    heal();
    board.remove(items.hidden);
    await nextDay();
    expect(scopes(await get(REPORT))).toEqual([11, 11, 11, 13, 13, 8, 8]);
  });

  it("stays in a cache that is too small for it, where there is no database", async () => {
    const { get, github, board, items, clock, nextDay } = await setUp({ cacheMegabytes: 0.01, repos: "acme/app" });
    github.addRepo(repoWith(50));
    clock.advance(86_400_000);
    board.set(items.open, { Estimate: 4 });
    await get("/api/acme/app/1/report.json");
    await nextDay();
    expect(scopes(await get(REPORT))).toEqual([11, 11, 11, 13, 13]);
  });

  it.each([
    ["a 404", "none", ({ accounts }, token) => accounts.grant(token, { projects: [] }), "not_found"],
    ["a 401", "none", ({ accounts }, token) => accounts.revoke(token), "bad_credentials"],
    ["a 404", join(folder, "hidden.db"), ({ accounts }, token) => accounts.grant(token, { projects: [] }), "not_found"],
  ])("is hidden by %s and keeps its record (case %#)", async (_, database, withdraw, code) => {
    const { get, github, board, items, clock, nextDay } = await setUp({ database, token: "ours" });
    withdraw(github, "ours");
    await nextDay();
    await eventually(async () => expect((await get(REPORT)).code).toBe(code));
    clock.advance(1000);
    board.set(items.open, { Estimate: 4 });
    github.accounts.grant("ours");
    await nextDay();
    expect(scopes(await get(REPORT))).toEqual([11, 11, 11, 13, 13]);
  });

  it.each([
    [true, {}, {}],
    [false, { database: join(folder, "kept.db") }, {}],
    [false, {}, { page: { notice: "A demo." } }],
  ])(
    "warns (%s) in the log and the Report that its record ends with the process (case %#)",
    async (warns, options, runtime) => {
      const { get, logs } = await setUp(options, runtime);
      const codes = (await get(REPORT)).json.warnings.map(({ code }) => code);
      expect([codes.includes("no_database"), logs.join().includes("no_database")]).toEqual([warns, warns]);
    },
  );

  it("has a complete history of an iteration that began after the record did, even with no database", async () => {
    const { get, addIssue, clock, nextDay } = await setUp();
    addIssue({ Sprint: "Sprint 3", Estimate: 2 });
    await nextDay();
    clock.set("2026-03-30T10:00:00Z");
    await nextDay();
    expect((await get(REPORT)).json).toMatchObject({ milestone: { title: "Sprint 3" }, history: { complete: true } });
  });

  it("does not keep a host app's process alive", async () => {
    const { github } = await startSprintBoard();
    const script = fileURLToPath(new URL("record-and-exit.ts", import.meta.url));
    await promisify(execFile)(process.execPath, ["--import", "tsx", script, github.url], { timeout: 25_000 });
    expect(github.totals.requests).toBeGreaterThan(0);
  });
});
