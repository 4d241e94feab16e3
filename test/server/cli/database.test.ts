import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { TOKEN } from "../../support/server.js";
import { scratchFolder } from "../config/support.js";
import { historyCalls, onBothEngines, open } from "../database/support.js";
import { eventually, REPORT, repoWith, serve as serveHere, skip } from "../support.js";
import { runCommand, serve } from "./support.js";

const { folder } = scratchFolder();

async function project(variables = {}) {
  const github = await startFakeGitHub([repoWith(150)]);
  onTestFinished(github.close);
  const cwd = mkdtempSync(join(folder, "project-"));
  const env = { GITHUB_API_URL: github.url, GITHUB_TOKEN: TOKEN, ...variables };
  async function serveOnce() {
    const server = await serve(["acme/app"], { cwd, env });
    await eventually(async () => expect((await server.json(REPORT)).history.complete).toBe(true));
    return server.stop();
  }
  return { github, cwd, env, serveOnce, run: (...args) => runCommand(args, { cwd, env }) };
}

describe("the default database", () => {
  it("is made by serving, private and ignored by git, and other commands use it only from then on", async () => {
    const { cwd, github, run, serveOnce } = await project();
    const before = await run("report", "acme/app", "--format", "csv");
    expect([before.status, readdirSync(cwd)]).toEqual([0, []]);
    await serveOnce();
    expect(statSync(join(cwd, ".burnline")).mode & 0o777).toBe(0o700);
    execFileSync("git", ["init", "--quiet"], { cwd });
    expect(String(execFileSync("git", ["status", "--porcelain"], { cwd }))).toBe("");
    github.clearLog();
    expect(await run("report", "acme/app", "--format", "csv")).toEqual(before);
    expect(github.totals.charged).toBe(0);
    github.fail({ kind: "sso" });
    expect(await run("report", "acme/app")).toMatchObject({ status: 1, stdout: "" });
  });

  it.each([
    [["--demo"], { BURNLINE_DATABASE: "asked-for.db" }],
    [["acme/app"], { BURNLINE_DATABASE: "none" }],
    [["acme/app"], { REDIS_URL: "redis://127.0.0.1:1" }],
  ])("is not made by %j with %j", async (args, variables) => {
    const { cwd, env } = await project(variables);
    await (await serve(args, { cwd, env })).stop();
    expect(readdirSync(cwd)).toEqual([]);
  });

  it("is named at the start if Redis has set it aside", async () => {
    const { cwd, env, serveOnce } = await project();
    await serveOnce();
    const server = await serve(["acme/app"], { cwd, env: { ...env, REDIS_URL: "redis://127.0.0.1:1" } });
    expect((await server.stop()).stderr).toContain("history.db is not used");
  });

  it("shows as down in the metrics if it cannot be opened", async () => {
    const { cwd, env } = await project();
    writeFileSync(join(cwd, ".burnline"), "My notes.");
    const server = await serve(["acme/app"], { cwd, env });
    expect(await (await fetch(new URL("/metrics", server.url))).text()).toMatch(/^burnline_database_up 0$/m);
    await server.stop();
  });

  it.each([".burnline", ".burnline/history.db"])("only warns if %s is some other file, and leaves it", async (name) => {
    const { cwd, serveOnce } = await project();
    if (name.includes("/")) mkdirSync(join(cwd, ".burnline"));
    writeFileSync(join(cwd, name), "My notes.\n".repeat(100));
    expect(await serveOnce()).toMatchObject({ status: 0, stderr: expect.stringContaining("in memory only") });
    expect(readFileSync(join(cwd, name), "utf8")).toBe("My notes.\n".repeat(100));
  });
});

it.each([
  ["none", []],
  ["history.db", ["kysely", "libsql"]],
])("loads only the libraries that the database %s needs", async (BURNLINE_DATABASE, expected) => {
  const { stderr } = await (await project({ BURNLINE_DATABASE, NODE_DEBUG: "esm" })).serveOnce();
  expect(["kysely", "libsql", "pg"].filter((name) => stderr.includes(`node_modules/${name}/`))).toEqual(expected);
});

it.each(["no/such/folder.db", "postgres://me:planted%21@127.0.0.1:1/burnline"])(
  "does not start if %s was asked for and cannot be opened",
  async (address) => {
    const { status, stderr } = await (await project({ BURNLINE_DATABASE: address })).run("acme/app", "--port", "0");
    expect([status, stderr]).toEqual([1, expect.stringContaining("cannot be used")]);
    expect(stderr).not.toContain("planted");
  },
);

describe("burnline forget", () => {
  it("leaves no trace in the file", async () => {
    const { cwd, github, run, serveOnce } = await project();
    github.repo().retitle(1, "A private title");
    await serveOnce();
    const bytes = () =>
      readdirSync(join(cwd, ".burnline"))
        .map((name) => readFileSync(join(cwd, ".burnline", name), "latin1"))
        .join();
    expect(bytes()).toContain("A private title");
    expect(await run("forget", "https://github.com/Acme/App")).toMatchObject({ status: 0, stderr: "" });
    expect(bytes()).not.toMatch(/A private title|acme/);
  });

  it("spares a renamed repo when another has taken its name", async () => {
    const { cwd, github, run, serveOnce } = await project();
    await serveOnce();
    github.repo().rename("acme/new");
    expect((await run("report", "acme/new")).status).toBe(0);
    expect(await run("forget", "acme/app")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("stored as acme/new"),
    });
    expect(await (await open(join(cwd, ".burnline/history.db"))).items("issues")).toHaveLength(150);
    expect((await run("forget", "acme/new")).status).toBe(0);
  });

  it("says so when it erases nothing", async () => {
    const { cwd, env, run } = await project();
    expect(await run("forget", "acme/app")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no database"),
    });
    const misspelt = await runCommand(["forget", "acme/app"], { cwd, env: { ...env, BURNLINE_DATABASE: "typo.db" } });
    expect([misspelt.status, existsSync(join(cwd, "typo.db"))]).toEqual([1, false]);
    for (const operands of [[], ["acme/*"], ["a/b", "c/d"]]) expect((await run("forget", ...operands)).status).toBe(2);
  });

  onBothEngines((create) => {
    it("erases one repo, and a running server does not put its past back", async () => {
      const database = await create();
      const server = await serveHere({ recordings: [repoWith(150), repoWith(2, "acme/other")], options: { database } });
      const { github } = server;
      await Promise.all([server.report(), server.report("/api/acme/other/1/report.json")]);
      github.repo().deleteIssue(3);
      skip(61);
      await server.report();
      const forget = (name, env = { GITHUB_API_URL: github.url }) =>
        runCommand(["forget", name], { cwd: folder, env: { BURNLINE_DATABASE: database, ...env } });
      expect((await forget("acme/app", {})).stderr).toContain("set GITHUB_API_URL");
      expect((await forget("projects/acme/5")).stderr).toContain("holds nothing of projects/acme/5");
      expect((await forget("acme/app")).stdout).toMatch(/^Erased acme\/app from (?!.*nted-pg)/);
      const { items, dump } = await open(database);
      expect([(await items("issues")).length, await dump()]).toEqual([2, expect.not.stringContaining("acme/app")]);
      skip(61);
      github.clearLog();
      await server.report();
      expect(historyCalls(github)).not.toEqual([]);
      await eventually(async () => expect(await items("issues")).toHaveLength(2 + 149));
    });
  });
});
