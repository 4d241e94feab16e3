// The element's and Angular's examples run in test/client/element, and the recording's in test/server/fake.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join, resolve } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { readArguments } from "../../server/cli/arguments.js";
import { parseConfig } from "../../server/config/config.js";
import { startFakeGitHub } from "../../server/fake/github.js";
import { launch, runCommand, serve } from "../server/cli/support.js";
import { scratchFolder } from "../server/config/support.js";
import { basic, call, eventually, repoWith } from "../server/support.js";
import { blocksOf } from "./manual.js";

const { folder: cwd } = scratchFolder();
const lines = blocksOf("sh").flatMap(({ code }) => code.split("\n"));
const commands = lines.filter((line) => line.startsWith("burnline")).map((line) => line.split(/ +/).slice(1));

it.for(blocksOf("json").filter(({ page }) => page !== "docs/recordings.md"))(
  "loads the config in $page",
  ({ code }) => {
    const keys = JSON.parse(code);
    // The guide gives the webhook in the environment.
    const config = parseConfig({
      ...keys,
      ...(keys.digests && { digestUrl: "https://hooks.slack.com/services/made-up" }),
    });
    expect(config).not.toEqual(parseConfig());
  },
);

describe("commands", () => {
  it("can all be read", () => {
    expect(commands.length).toBeGreaterThan(8);
    for (const args of commands) expect(() => readArguments(args), args.join(" ")).not.toThrow();
  });

  it.for(commands.filter((args) => args.includes("--demo")).map((args) => ({ args })))(
    "run: $args",
    async ({ args }) => {
      const { status, stdout } = await runCommand(args, { cwd });
      expect([status, stdout.length > 200]).toEqual([0, true]);
    },
  );

  it("get an answer from the demo with curl's address", async () => {
    const [, path] = /^curl 'http:\/\/127.0.0.1:8080(.*)'/m.exec(lines.join("\n"));
    const { url } = await serve(["--demo"], { cwd });
    expect(await (await fetch(url + path)).text()).toContain("date,working,scope");
  });
});

describe("code", () => {
  beforeAll(() => {
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(resolve("."), join(cwd, "node_modules/burnline"));
    symlinkSync(resolve("node_modules/express"), join(cwd, "node_modules/express"));
  });

  /** Runs a page's example as it is written, but against a fake GitHub and on a free port. */
  async function start(page: string) {
    const github = await startFakeGitHub([repoWith()]);
    onTestFinished(github.close);
    const port = await new Promise((found) => {
      const probe = createServer().listen(0, "127.0.0.1", () => {
        const address = probe.address();
        probe.close(() => found(address.port));
      });
    });
    const { code } = blocksOf("js").find((block) => block.page === page);
    const script = join(cwd, `${port}.mjs`);
    const pointed = code.replace(/\brepos?:/, `apiUrl: "${github.url}", $&`);
    expect(pointed).not.toBe(code);
    writeFileSync(script, pointed.replace("listen(3000", `listen(${port}, "127.0.0.1"`));
    const env = { GITHUB_TOKEN: "made-up", BURNLINE_PASSWORD: "a made-up password" };
    const report = `http://127.0.0.1:${port}/burndown/api/acme/app/current/report.json`;
    return { ...launch([], { cwd, env, script }), get: (headers = {}) => eventually(() => call(report, { headers })) };
  }

  it("serves a report behind the README's password", async () => {
    const { get } = await start("README.md");
    expect((await get()).status).toBe(401);
    expect((await get(basic("a made-up password"))).json.totals.open).toBe(3);
  });

  it("refuses a stranger by `authorize`, and stops on SIGTERM", async () => {
    const { get, child, ended } = await start("docs/http-api.md");
    expect((await get({ connection: "close" })).status).toBe(403);
    child.kill("SIGTERM");
    expect((await ended).status).toBe(0);
  });

  it("prints a verdict with the library", async () => {
    const { ended } = await start("docs/library.md");
    expect(await ended).toMatchObject({ status: 0, stdout: expect.stringContaining("forecast") });
  });
});
