import { once } from "node:events";
import { describe, expect, it, onTestFinished } from "vitest";
import { openContext } from "../../../server/cli/context.js";
import { parseConfig, secretsOf } from "../../../server/config/config.js";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { graphql } from "../../support/graphql.js";
import { project } from "../../support/made-up.js";
import { scratchFolder } from "../config/support.js";
import { NASTY_TITLE, smallProject } from "./project.js";
import { launch, runCommand } from "./support.js";

const { folder: cwd, save } = scratchFolder();
const replay = save(JSON.stringify(smallProject()));
const report = (...args: string[]) => runCommand(["report", "--replay", replay, ...args], { cwd });
const json = async (...args: string[]) => JSON.parse((await report("--format", "json", ...args)).stdout);
const remaining = ({ days }) => days.map((day) => day.remaining);

describe("burnline report", () => {
  it("prints JSON at the recording's time", async () => {
    const result = await json("ACME/app");
    expect(remaining(result)).toEqual([5, 10, 8, 8]);
    expect(result).toMatchObject({
      repo: "acme/app",
      today: "2026-03-05",
      upcoming: [{ size: 5 }, { title: NASTY_TITLE }],
    });
  });

  it("takes view keys from the config, and from flags over those", async () => {
    const config = save(
      JSON.stringify({ timeZone: "America/Los_Angeles", repos: [{ name: "acme/app", unit: "issues" }] }),
    );
    expect(remaining(await json("acme/app", "--config", config))).toEqual([2, 2, 2, 2]);
    expect(remaining(await json("--config", config, "--unit", "points", "--as-of", "2026-03-03"))).toEqual([5, 8]);
  });

  it("leaves out the issues that --without names, and says that it is a what-if", async () => {
    const { totals, without, verdict } = await json("--without", "2");
    expect([totals.remaining, without.length]).toEqual([5, 1]);
    expect(verdict).toContain("what-if: 1 issue left out");
  });

  it("takes the milestone from a flag or from a pasted URL", async () => {
    expect((await json("--milestone", "2")).milestone.title).toBe("v2");
    expect((await json("https://github.com/acme/app/milestone/2")).milestone.title).toBe("v2");
  });

  it("prints text with the verdict on top, and no control character from a title", async () => {
    const [{ stdout, status }, { verdict }] = await Promise.all([report(), json()]);
    expect(status).toBe(0);
    expect(stdout.split("\n")[0]).toContain(verdict);
    expect(stdout).toMatch(/2 of 10 points done \(20%\), 8 remaining/);
    expect(stdout).toMatch(/2026-03-13, 7 working days left/);
    expect(stdout).toMatch(/#2 +3 pts +=Tidy/);
    expect(stdout.replaceAll("\n", "")).not.toMatch(/\p{Cc}|null|undefined|NaN/u);
  });

  it("explains an empty milestone", async () => {
    expect((await report("-m", "2")).stdout).not.toMatch(/null|undefined|NaN|100%/);
  });

  it("prints CSV and SVG", async () => {
    expect((await report("--format", "csv")).stdout.trim().split("\n")).toHaveLength(5);
    expect((await report("--format", "svg", "--width", "640", "--type", "burnup")).stdout).toMatch(
      /<svg[^>]* width="640".*<\/svg>\n$/s,
    );
  });

  it("names a filter in the SVG, which may be passed on alone", async () => {
    expect((await report("--format", "svg", "--label", "ui")).stdout).toContain("Label ui");
  });

  it("reports on the demo, and says that it is made up", async () => {
    const { stdout, stderr } = await runCommand(["report", "--demo"], { cwd });
    expect([stdout, stderr]).toEqual([expect.stringMatching(/Forecast +50% by/), expect.stringMatching(/made up/)]);
  });

  it("gives a slow reader all of a large report, and lets one that leaves early go quietly", async () => {
    const args = ["report", "--replay", save(JSON.stringify(smallProject({ extraIssues: 700 }))), "--format", "json"];
    const slow = launch(args, { cwd });
    await once(slow.child.stdout, "data");
    slow.child.stdout.pause();
    setTimeout(() => slow.child.stdout.resume(), 300);
    expect(JSON.parse((await slow.ended).stdout).upcoming).toHaveLength(702);

    const early = launch(args, { cwd });
    early.child.stdout.once("data", () => early.child.stdout.destroy());
    expect(await early.ended).toMatchObject({ status: 0, stderr: "" });
  });

  it.each([
    [["--milestone", "soon"], /--milestone "soon" is not/],
    [["--milestone", "ghp_hunter2"], /--milestone "\(hidden\)" is not/],
    [["--format", "svg", "--width", "wide"], /--width cannot be "wide"/],
    [["--time-zone", "Tokio", "--due", "13.03.2026"], /mean Asia\/Tokyo\?.*mean 2026-03-13\?/s],
    [["--format", "pdf"], /text, markdown, json, csv, svg, png/],
    [["--as-of", "03/04/2026", "--unit", "x"], /--unit cannot be "x".*--as-of cannot be "03\/04\/2026"/s],
    [["--size-label", "(a+)+$"], /dangerously slow/],
    [["--width", "500"], /needs --format svg/],
  ])("explains %j", async (args, message) => {
    const { status, stdout, stderr } = await report(...args);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  it("explains a milestone that does not exist", async () => {
    expect(await report("-m", "9")).toMatchObject({ status: 1, stderr: expect.stringMatching(/no milestone 9/) });
  });

  it("sends the token to GitHub, and explains its refusals", async () => {
    const github = await startFakeGitHub([smallProject({ isPrivate: true })], { tokens: { good: {} } });
    onTestFinished(github.close);
    const run = (repo: string, GITHUB_TOKEN: string) =>
      runCommand(["report", repo], { cwd, env: { GITHUB_API_URL: github.url, GITHUB_TOKEN } });
    expect(await run("acme/app", "good\n")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("2 of 10 points"),
    });
    expect(await run("acme/app", "bad")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/rejected the token/),
    });
    expect(await run("acme/nope", "good")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/cannot find acme\/nope/),
    });
    expect(await run("acme/*", "good")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Name one repository/),
    });
  });

  it("replays a private recording with none of the real credentials", async () => {
    const real = parseConfig({ token: "real-1", tokens: { acme: "real-2" }, redisUrl: "redis://:real-3@127.0.0.1:1" });
    const source = await openContext(real, { replay: save(JSON.stringify(smallProject({ isPrivate: true }))) }, []);
    onTestFinished(source.close);
    expect(secretsOf(source.config)).toEqual(["stand-in-for-a-token"]);
  });
});

describe("burnline backtest", () => {
  it("names the flags that it ignores", async () => {
    const args = ["backtest", "--replay", replay, "--as-of", "2026-03-03", "--without", "1", "--unit", "points"];
    expect((await runCommand(args, { cwd })).stderr).toMatch(/ignores --as-of and --without\.\n$/);
  });

  it("runs on the demo's finished milestones", async () => {
    const { status, stdout } = await runCommand(["backtest", "--demo"], { cwd });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/textbook/i)]);
  });
});

describe("burnline report, with a long history", () => {
  async function run(args: string[], options = {}) {
    const p = project();
    p.add(2);
    for (let count = 0; count < 7000; count++) p.on(2).addEvent(1, { event: "mentioned" });
    const github = await startFakeGitHub([p.repo.toRecording()], options);
    onTestFinished(github.close);
    const config = save(JSON.stringify({ apiUrl: github.url }));
    const command = ["report", "acme/app", "--config", config, "--format", "svg", ...args];
    return { ...(await runCommand(command, { cwd, env: { GITHUB_TOKEN: "t" } })), calls: github.totals.requests };
  }

  it("stops at half the quota, and says so", async () => {
    const { status, stderr, calls } = await run([], { quota: { limit: 124 } });
    expect([status, calls]).toEqual([0, 62]);
    expect(stderr).toMatch(/stopped after 62 calls.*--max-calls/);
  });

  it("fails instead with --require-history", async () => {
    const { status, stdout, stderr, calls } = await run(["--require-history", "--max-calls", "6"]);
    expect([status, stdout, calls]).toEqual([1, "", 6]);
    expect(stderr).toMatch(/Not all of the history could be read/);
  });

  it("needs few calls by GraphQL", async () => {
    expect(await run(["--require-history", "--max-calls", "7"], { graphql })).toMatchObject({ status: 0, calls: 7 });
  });

  it("refuses a limit that is no number", async () => {
    expect(await report("--max-calls", "many")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/whole number/),
    });
  });
});
