import { describe, expect, it, onTestFinished } from "vitest";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { scratchFolder } from "../config/support.js";
import { smallProject } from "./project.js";
import { runCommand } from "./support.js";

const { folder: cwd, save } = scratchFolder();

async function setUp(repos: string[]) {
  const recordings = [smallProject({ isPrivate: true }), smallProject({ name: "acme/api" })];
  const github = await startFakeGitHub(recordings, { quota: { limit: 5000, remaining: 100 } });
  onTestFinished(github.close);
  const file = save(JSON.stringify({ repos, apiUrl: github.url, token: "hunter2" }));
  return { github, check: (...args: string[]) => runCommand(["check", "--config", file, ...args], { cwd }) };
}

describe("burnline check", () => {
  it("prints the config alone with --offline", async () => {
    const { github, check } = await setUp(["ACME/App"]);
    const { status, stdout, stderr } = await check("--offline");
    expect([status, stderr, github.totals.requests]).toEqual([0, "", 0]);
    expect(JSON.parse(stdout)).toMatchObject({
      repos: ["acme/app"],
      token: "(hidden)",
      pollSeconds: 60,
      offDays: [6, 7],
    });
  });

  it("says of each repo that it can be read, the quota left and its size labels", async () => {
    const { github, check } = await setUp(["acme/*", "acme/app"]);
    const { status, stdout, stderr } = await check();
    expect([status, JSON.parse(stdout).repos]).toEqual([0, ["acme/*", "acme/app"]]);
    expect(stderr.match(/^\S+: ok/gm).sort()).toEqual(["acme/api: ok", "acme/app: ok"]);
    expect(stderr).toContain(`Quota left: ${100 - github.totals.charged} of 5000`);
    expect(stderr).toContain('sizes: "size: 2" = 2, "size: 3" = 3, "size: 5" = 5\n  Other labels: bug');
  });

  it("names a missing permission and a missing repo, and still tries the rest", async () => {
    const { github, check } = await setUp(["acme/nope", "nobody/*", "acme/app", "acme/api"]);
    github.fail({ kind: "permission", path: "acme/app/issues" });
    const { status, stdout, stderr } = await check();
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /acme\/nope: cannot be read.*nobody\/\*: cannot be read.*issues, issue events: .*issues=read.*acme\/api: ok/s,
    );
    expect(stdout + stderr).not.toContain("hunter2");
  });

  it("keeps the quota when the last reply is an error without it", async () => {
    const { github, check } = await setUp(["acme/app"]);
    github.fail({ kind: "permission", path: "/issues/events" });
    expect((await check()).stderr).toMatch(/Quota left: \d+ of 5000/);
  });

  it("warns when the server would refuse to start on HOST", async () => {
    const check = (env) => runCommand(["check", "--offline"], { cwd, env: { GITHUB_TOKEN: "a", ...env } });
    expect(await check({ HOST: "0.0.0.0" })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/would not start.*BURNLINE_PASSWORD/s),
    });
    expect((await check({ HOST: "0.0.0.0", BURNLINE_PASSWORD: "b" })).stderr).toBe("");
    expect((await check({ HOST: "127.0.0.1" })).stderr).toBe("");
  });

  it("says that issues are switched off", async () => {
    const { github, check } = await setUp(["acme/app"]);
    github.repo().hasIssues = false;
    expect(await check()).toMatchObject({ status: 1, stderr: expect.stringMatching(/Issues are switched off/) });
  });

  it("prints faults in the config to standard error alone", async () => {
    const { status, stdout, stderr } = await runCommand(["check", "-c", save('{ "tokn": "hunter2", "unit": 3 }')], {
      cwd,
    });
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/^burnline: The config has 2 faults:\n.*tokn.*\n.*unit.*\n$/);
  });
});
