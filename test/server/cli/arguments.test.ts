import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readArguments } from "../../../server/cli/arguments.js";
import { sanitize, sanitizeJson, withProgress } from "../../../server/cli/terminal.js";
import { VARIABLES } from "../../../server/config/environment.js";
import { scratchFolder } from "../config/support.js";
import { NPM_START, runCommand, serve } from "./support.js";

const { folder: cwd } = scratchFolder();
const read = (line: string) => readArguments(line.split(" "));

describe("the command line", () => {
  it("takes flags anywhere, in either spelling", () => {
    expect(
      read("-c a.json report a/b --as-of=2026-01-02 --timeZone UTC --pull-requests -m3 --off-days fri --off-days sat"),
    ).toEqual({
      command: "report",
      operands: ["a/b"],
      flags: {
        config: "a.json",
        asOf: "2026-01-02",
        timeZone: "UTC",
        pullRequests: "true",
        milestone: "3",
        offDays: "fri,sat",
      },
    });
    expect(read("report --no-pull-requests").flags).toEqual({ pullRequests: "false" });
    expect(read("a/b report/c")).toEqual({ command: undefined, operands: ["a/b", "report/c"], flags: {} });
  });

  it.each([
    ["reprot a/b", /Did you mean report\?/],
    ["--prot 80", /no option --prot. Did you mean --port\?/],
    ["--port", /--port needs a value/],
    ["--config --demo", /--config needs a value/],
    ["--demo=maybe", /is a switch/],
    ["--offline", /belongs to burnline check/],
    ["build site --demo", /belongs to burnline serve, report, digest, backtest and check,/],
    ["report a/b --pull-requests true", /--pull-requests is a switch/],
    ["report a/b 3", /^"3" is not a repository. Did you mean --milestone 3\?$/],
    ["report a/b#3", /Did you mean --milestone 3\?/],
    ["report a/b/current", /Did you mean --milestone current\?/],
    ["backtest a/b json", /Did you mean --format json\?/],
    ["3000", /Did you mean --port 3000\?/],
    ["check mine.json", /Did you mean --config FILE/],
    ["build site acme", /^"acme" is not a repository. Write owner\/name/],
    ["report ghp_hunter2", /^"\(hidden\)" is not a repository/],
    ["--token=hunter2", /no option --token\. .*GITHUB_TOKEN/],
  ])("says what is wrong with %s", (line, message) => {
    expect(() => read(line)).toThrow(message);
  });

  it("exits with 2 and one line when it cannot be read", async () => {
    const stderr = "burnline: There is no option --prot. Did you mean --port?\n";
    expect(await runCommand(["--prot"], { cwd })).toEqual({ status: 2, stdout: "", stderr });
  });

  it("says under npm start that npm may have kept an option", async () => {
    const { status, stderr } = await runCommand(["3000"], { cwd, env: NPM_START });
    expect([status, stderr]).toEqual([2, expect.stringContaining("npm start -- --port 3000")]);
  });

  it("warns under npm start that npm's own lines spoil piped JSON, unless npm is silent", async () => {
    const check = async (env) =>
      (await runCommand(["check", "--offline"], { cwd, env: { ...NPM_START, ...env } })).stderr;
    expect(await check({})).toContain("npm start -s --");
    expect(await check({ npm_config_loglevel: "silent" })).toBe("");
  });

  it("names npm start in the demo's advice, as a clone has no burnline command", async () => {
    const { json, stop } = await serve([], { cwd, env: NPM_START });
    await json("/healthz");
    expect((await stop()).stderr).toContain("(npm start -- owner/repo)");
  });

  it("prints its version", async () => {
    const { version } = JSON.parse(readFileSync("package.json", "utf8"));
    expect(await runCommand(["--version"], { cwd })).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  });

  it("has help that names every command, flag and variable in the manual", async () => {
    const { status, stdout } = await runCommand(["--help"], { cwd });
    const manual = readFileSync("docs/configuration.md", "utf8");
    const flags = manual.match(/(?<=[ `[])--(?!burnline)[a-z][a-z-]+/g) ?? [];
    expect([status, flags.length > 10]).toEqual([0, true]);
    for (const name of [...flags, "report", "backtest", "check", "build"]) expect(stdout).toContain(name);
    for (const name of Object.keys(VARIABLES))
      expect([stdout, manual].map((text) => text.includes(name))).toEqual([true, true]);
    expect((await runCommand(["help", "build"], { cwd })).stdout).not.toContain("--milestone");
  });
});

describe("the terminal", () => {
  const nasty = "a\x1b[2J\r\nb\x9b\u202ec";

  it("is not driven by users' text", () => {
    expect(sanitize(nasty)).toBe("a\ufffd[2J  b\ufffd\ufffdc");
    expect(sanitizeJson(nasty)).toMatch(/^[ -~]+\n$/);
    expect(JSON.parse(sanitizeJson(nasty))).toBe(nasty);
  });

  it("shows progress and clears it, even after a failure; a pipe gets none", async () => {
    for (const isTTY of [true, false]) {
      const written: string[] = [];
      const terminal = { isTTY, columns: 12, write: (text) => written.push(text) > 0 };
      await expect(withProgress("Reading acme/app", () => Promise.reject(new Error("no")), terminal)).rejects.toThrow(
        "no",
      );
      expect(written).toEqual(isTTY ? ["\r\x1b[2K| Reading a", "\r\x1b[2K"] : []);
    }
  });
});
