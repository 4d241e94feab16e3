import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { startFakeGitHub } from "../../server/fake/github.js";
import { serve } from "../server/cli/support.js";
import { scratchFolder } from "../server/config/support.js";
import { eventually, REPORT, repoWith } from "../server/support.js";

const INSTALL_MS = 600_000;
const { folder } = scratchFolder();

// The settings of the npm and the git that run the tests must not reach those that the tests run.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|command|config_local)|GIT_|NODE_ENV$|NODE_PATH$)/.test(name),
  ),
);

async function run(command: string, args: string[], cwd = ".") {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

const tool = (name: string) => resolve("node_modules/.bin", name);

let tarball: string;
beforeAll(async () => {
  const name = await run("npm", ["pack", "--silent", "--ignore-scripts", "--pack-destination", folder]);
  tarball = join(folder, name.trim());
});

/** The working tree as a repository of its own, so that what is tried is what is about to be committed. */
async function gitUrl() {
  const repository = join(folder, "repository");
  const files = (await run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"])).split("\0");
  for (const file of files.filter((path) => existsSync(path))) cpSync(file, join(repository, file));
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "--message", "Test"]])
    await run("git", args, repository);
  return `git+${pathToFileURL(repository)}`;
}

/** A host app. It prints the status and type of the page and of each asset that the page names, and how many workers came up. */
const HOST_APP = `
let workers = 0;
process.on("worker", (worker) => worker.once("message", () => workers++));
const middleware = burnline({ repos: ["acme/app"], apiUrl: process.argv[2], token: "made-up", access: "open", database: process.argv[1] + ".db" });
const server = http.createServer((request, response) => middleware(request, response, () => response.writeHead(404).end()));
server.listen(0, "127.0.0.1", async () => {
  const url = "http://127.0.0.1:" + server.address().port + "/";
  const page = await (await fetch(url)).text();
  const assets = await Promise.all([...page.match(/assets\\/[\\w.-]+/g), "element.js"].map((path) => fetch(url + path)));
  const png = await fetch(url + "api/acme/app/1/chart.png");
  console.log(JSON.stringify({ png: png.headers.get("content-type"), workers, isPage: /<!doctype html/i.test(page), statuses: [...new Set(assets.map((reply) => reply.status))], core: typeof buildReport }));
  await middleware.close();
  server.close();
  server.closeAllConnections();
});`;

const TYPED_APP = `
import { burnline } from "burnline";
import { buildReport, loadSnapshot, type Report } from "burnline/core";
import "burnline/element";

const middleware = burnline({ repos: ["acme/app"], offDays: ["sun"], authorize: (request, repo) => request.url === repo, logger: console });
export const closed: Promise<void> = middleware.close();
export const report: Promise<Report> = loadSnapshot({ repo: "acme/app", fetch, now: Date.now }).then((snapshot) => buildReport(snapshot));
// @ts-expect-error: options are checked.
burnline({ pollSeconds: [] });
// @ts-expect-error: the request is typed.
burnline({ authorize: (request) => request.noSuchThing });
`;

describe("the package", () => {
  it("is clean by publint and are-the-types-wrong", async () => {
    expect(await run(tool("publint"), ["run", tarball, "--strict"])).toContain("All good");
    expect(await run(tool("attw"), [tarball, "--no-definitely-typed"])).toContain("No problems found");
  }, 180_000);
});

describe.for([
  { source: "a tarball", address: async () => tarball, isPossible: true },
  { source: "a git URL", address: gitUrl, isPossible: existsSync(".git") },
])("installed from $source", ({ source, address, isPossible }) => {
  const cwd = join(folder, source);
  const test = it.runIf(isPossible);

  beforeAll(async () => {
    if (!isPossible) return;
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    await run(
      "npm",
      ["install", "--prefer-offline", "--no-audit", "--no-fund", "--allow-git=all", await address()],
      cwd,
    );
  }, INSTALL_MS);

  test("has a command that serves the demo", async () => {
    expect(await run("npx", ["--no", "--", "burnline", "--version"], cwd)).toMatch(/^\d+\.\d+/);
    const server = await serve([], { cwd, script: "node_modules/.bin/burnline" });
    const [repo] = (await server.json("/config.json")).repos;
    expect(await (await fetch(server.url)).text()).toMatch(/<!doctype html/i);
    expect((await server.json(`/api/${repo}/current/report.json`)).totals.scope).toBeGreaterThan(0);
    expect((await fetch(`${server.url}/api/${repo}/current/chart.png`)).headers.get("content-type")).toBe("image/png");
    expect(readdirSync(join(cwd, "node_modules/burnline"))).toEqual(
      expect.arrayContaining(["config.schema.json", "LICENSE"]),
    );
  });

  test("keeps its history across a restart", async () => {
    const github = await startFakeGitHub([repoWith(150)]);
    onTestFinished(github.close);
    const options = {
      cwd,
      script: "node_modules/.bin/burnline",
      env: { GITHUB_API_URL: github.url, GITHUB_TOKEN: "made-up" },
    };
    const first = await serve(["acme/app"], options);
    await eventually(async () => expect((await first.json(REPORT)).history.complete).toBe(true));
    const { days } = await first.json(REPORT);
    await first.stop();
    github.fail({ kind: "html" });
    expect(await (await serve(["acme/app"], options)).json(REPORT)).toMatchObject({
      days,
      history: { complete: true },
    });
  });

  test.each([
    [
      "app.mjs",
      'import http from "node:http"; import { burnline } from "burnline"; import { buildReport } from "burnline/core";',
    ],
    [
      "app.cjs",
      'const http = require("node:http"), { burnline } = require("burnline"), { buildReport } = require("burnline/core");',
    ],
  ])("has a middleware that serves its page, and draws in a worker, in %s", async (file, imports) => {
    writeFileSync(join(cwd, file), imports + HOST_APP);
    const github = await startFakeGitHub([repoWith()]);
    onTestFinished(github.close);
    expect(JSON.parse(await run(process.execPath, [file, github.url], cwd))).toEqual({
      png: "image/png",
      workers: 1,
      isPage: true,
      statuses: [200],
      core: "function",
    });
    expect(readFileSync(join(cwd, `${file}.db`), "latin1")).toContain("burnline_events");
  });

  test("has types that compile with nothing else installed", async () => {
    for (const file of ["typed.mts", "typed.cts"]) {
      writeFileSync(join(cwd, file), TYPED_APP);
      expect(
        await run(tool("tsc"), ["--noEmit", "--strict", "--module", "node16", "--target", "es2022", file], cwd),
      ).toBe("");
    }
  });
});
