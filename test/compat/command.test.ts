import { generateKeyPairSync } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { countsOf, releasedReport } from "./report.js";
import { freePort, getJson, listen, outputOf, REPLAY, run, scratch, serve, stored, storedPath } from "./support.js";
import { VIEW_KEYS } from "./view-keys.js";

const jsonOf = async (args: string[], env = {}) => JSON.parse(await outputOf(args, env));
const check = (env: object) => jsonOf(["check", "--offline"], env);

function save(name: string, text: string) {
  writeFileSync(join(scratch, name), text);
  return name;
}

describe("the flags", () => {
  it.each(["--help", "-h"])("%s shows the commands", async (flag) => {
    const help = await outputOf([flag]);
    for (const command of ["report", "backtest", "check", "build"]) expect(help).toContain(`burnline ${command}`);
  });

  it.each(["--version", "-v"])("%s prints the version", async (flag) => {
    expect(await outputOf([flag])).toMatch(/^\d+\.\d+\.\d+\S*\n$/);
  });

  it.each([
    [["--demo", "--host", "127.0.0.1", "--port"], "demo-shop/api"],
    [["serve", "acme/app", ...REPLAY, "-p"], "acme/app"],
  ])("serve with %j", async (args, repo) => {
    const port = await freePort();
    const url = await serve([...args, String(port)]);
    expect(url).toBe(`http://127.0.0.1:${port}`);
    expect(await getJson(`${url}/api/repos.json`)).toContain(repo);
  });

  it("report opens the stored recording, and gives the released fields and counts", async () => {
    const report = await jsonOf(["report", "acme/app", ...REPLAY, "--format", "json"]);
    releasedReport.parse(report);
    expect(report).toMatchObject(countsOf(stored("report.json")));
  });

  it.each(["--milestone", "-m"])("report takes %s", async (flag) => {
    const report = await jsonOf(["report", ...REPLAY, flag, "1", "-f", "json"]);
    expect(report).toMatchObject({ milestone: { closed: "2025-12-17" }, status: "done", finished: "2025-12-17" });
    expect(report).toMatchObject({ daysLate: -2, workingDaysLate: -2, forecast: null });
  });

  it.each(VIEW_KEYS)("report takes --%s", async (name, value, effect, others = {}) => {
    const flags = Object.entries({ [name]: value, ...others }).map(([key, text]) => `--${key}=${text}`);
    expect(await jsonOf(["report", ...REPLAY, "-f", "json", ...flags])).toMatchObject(effect);
  });

  it("report takes --no-pull-requests", async () => {
    const env = { BURNLINE_CONFIG_JSON: '{ "pullRequests": true }' };
    expect((await jsonOf(["report", ...REPLAY, "-f", "json", "--no-pull-requests"], env)).totals.scope).toBe(33);
  });

  it("report prints text, CSV and SVG", async () => {
    expect(await outputOf(["report", "demo-shop/api", "--demo", "--format", "text"])).toContain("demo-shop/api");
    expect(await outputOf(["report", ...REPLAY, "--format", "csv"])).toMatch(/^\ufeffdate,working,scope,/);
    const image = ["--format", "svg", "--type", "burnup", "--width", "612", "--height", "345", "--theme", "dark"];
    expect(await outputOf(["report", ...REPLAY, ...image])).toMatch(/<svg[^>]* width="612" height="345"/);
  });

  it("backtest takes a format and the view keys", async () => {
    const view = VIEW_KEYS.map(([name, value]) => `--${name}=${value}`);
    const result = await jsonOf(["backtest", "acme/app", ...REPLAY, "--format", "json", ...view]);
    expect(result).toMatchObject({ repo: "acme/app", pullRequests: true, closedMilestones: 1, leftOut: [] });
    expect(Object.keys(result)).toEqual(expect.arrayContaining(["milestones", "burnline", "textbook", "forecasts"]));
    expect(await outputOf(["backtest", "demo-shop/api", "--demo", "-f", "text"])).toContain("demo-shop/api");
  });

  it.each([[["demo-shop/api", "--demo"]], [["acme/app", ...REPLAY]]])("check takes %j", async (args) => {
    expect((await jsonOf(["check", ...args])).repos).toEqual([args[0]]);
  });

  it("build writes a site", async () => {
    await outputOf(["build", "site", "acme/app"]);
    expect(existsSync(join(scratch, "site/index.html"))).toBe(true);
    expect(JSON.parse(readFileSync(join(scratch, "site/config.json"), "utf8")).repos).toEqual(["acme/app"]);
  });

  it.each([
    [1, ["check", "--offline", "--config", "missing.json"]],
    [2, ["--no-such-flag"]],
  ])("exits with %i for %j", async (status, args) => {
    expect((await run(args)).status).toBe(status);
  });
});

describe("the config keys", () => {
  it.each(["--config", "-c"])("are read from the stored file with %s", async (flag) => {
    const config = await jsonOf(["check", "--offline", flag, storedPath("config.jsonc")]);
    expect(config).toMatchObject(stored("config-checked.json"));
  });

  it("keep their defaults", async () => {
    expect(await check({ BURNLINE_REPOS: "acme/app" })).toMatchObject(stored("config-defaults.json"));
  });

  it.each(["privateKey", "privateKeyFile"])("include app.%s", async (key) => {
    const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
    const pem = String(privateKey.export({ type: "pkcs1", format: "pem" }));
    const app = { id: 7, [key]: key === "privateKey" ? pem : save("app.pem", pem) };
    const config = await check({ BURNLINE_CONFIG_JSON: JSON.stringify({ repos: "acme/app", app, access: "open" }) });
    expect(config).toMatchObject({ app: { id: "7", privateKey: "(hidden)" }, access: "open" });
  });

  it("include burnchart's", async () => {
    const keys = { repos: "acme/app", host: "git.example", protocol: "http", size_label: "^(\\d)$", off_days: [7] };
    const config = await check({ BURNLINE_CONFIG_JSON: JSON.stringify(keys) });
    expect(config).toMatchObject({ apiUrl: "http://git.example", sizeLabel: "^(\\d)$", offDays: [7] });
  });
});

describe("the environment variables", () => {
  const SECRETS = {
    BURNLINE_CONFIG_JSON: '{ "pollSeconds": 7 }',
    GITHUB_TOKEN: "made-up-token",
    BURNLINE_PASSWORD: "made-up-password",
    BURNLINE_WEBHOOK_SECRET: "made-up-secret",
    REDIS_URL: "redis://127.0.0.1:1",
  };
  const FILES = Object.fromEntries(Object.entries(SECRETS).map(([name, text]) => [`${name}_FILE`, save(name, text)]));

  it.each([
    ["values", SECRETS],
    ["files", FILES],
  ])("set keys from %s", async (_, secrets) => {
    const BURNLINE_CONFIG = save("named.json", '{ "unit": "issues" }');
    const env = { BURNLINE_CONFIG, BURNLINE_REPOS: "acme/app,acme/api", GITHUB_API_URL: "http://127.0.0.1:1" };
    expect(await check({ ...env, ...secrets })).toMatchObject({
      unit: "issues",
      repos: ["acme/app", "acme/api"],
      apiUrl: "http://127.0.0.1:1",
      pollSeconds: 7,
      token: "(hidden)",
      access: { password: "(hidden)" },
      webhookSecret: "(hidden)",
      redisUrl: "redis://127.0.0.1:1",
    });
  });

  it("say where to listen", async () => {
    const port = await freePort();
    expect(await serve(REPLAY, { PORT: String(port), HOST: "127.0.0.1" })).toBe(`http://127.0.0.1:${port}`);
    expect((await run(REPLAY, { HOST: "not a host" })).stderr).toContain("HOST");
  });

  it.each([
    ["HTTP_PROXY", "http", {}, true],
    ["HTTPS_PROXY", "https", {}, true],
    ["https_proxy", "https", {}, true],
    ["HTTP_PROXY", "http", { NO_PROXY: "127.0.0.1" }, false],
  ])("choose a proxy by %s for %s with %j: %s", async (name, scheme, env, isUsed) => {
    let calls = 0;
    const proxy = await listen((_, response) => response.writeHead(502).end(String(++calls)));
    proxy.server.on("connect", (_, socket) => socket.end(`HTTP/1.1 502 Call ${++calls}\r\n\r\n`));
    const GITHUB_API_URL = `${scheme}://127.0.0.1:${await freePort()}`;
    expect((await run(["report", "acme/app"], { GITHUB_API_URL, [name]: proxy.url, ...env })).status).toBe(1);
    expect(calls > 0).toBe(isUsed);
  });
});
