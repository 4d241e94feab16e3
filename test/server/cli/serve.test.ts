import { once } from "node:events";
import { createServer, get } from "node:http";
import { connect } from "node:net";
import { describe, expect, it, onTestFinished } from "vitest";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { scratchFolder } from "../config/support.js";
import { smallProject } from "./project.js";
import { runCommand, serve } from "./support.js";

const { folder: cwd, save } = scratchFolder();
const home = scratchFolder();
const replay = save(JSON.stringify(smallProject()));

async function privateGitHub() {
  const github = await startFakeGitHub([smallProject({ isPrivate: true })], { tokens: { "the-token": {} } });
  onTestFinished(github.close);
  return { github, env: { GITHUB_API_URL: github.url, GITHUB_TOKEN: "the-token", BURNLINE_REPOS: "acme/app" } };
}

describe("burnline, serving", () => {
  it("shows the demo with no settings, to loopback names only, and stops cleanly with a live stream open", async () => {
    const server = await serve([], { cwd, env: { GITHUB_TOKEN: "", BURNLINE_REPOS: "" } });
    const { notice, repos } = await server.json("/config.json");
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    expect(notice).toMatch(/made up/);
    expect((await server.json(`/api/${repos[0]}/current/report.json`)).days.length).toBeGreaterThan(5);

    const [stranger] = await once(get(`${server.url}/config.json`, { headers: { host: "other.example" } }), "response");
    expect(stranger.resume().statusCode).toBeGreaterThanOrEqual(400);

    const stream = (await fetch(`${server.url}/api/${repos[0]}/live`)).text();
    expect((await server.stop()).status).toBe(0);
    await expect(stream).resolves.toBeTypeOf("string");
  });

  it.each([
    ["a token", [], { GITHUB_TOKEN: "abc" }],
    ["a variable of its own", [], { BURNLINE_PASSWORD: "abc" }],
    ["a config file", ["--config", save("{}")], {}],
  ])("does not fall back on the demo when given %s", async (_, args, env) => {
    expect(await runCommand(args, { cwd, env })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no repos.*--demo/),
    });
  });

  it("replays a recording at its own time, with the view keys of ./config.json", async () => {
    const { github, env } = await privateGitHub();
    home.save(
      JSON.stringify({ timeZone: "America/Los_Angeles", repos: [{ name: "acme/app", unit: "issues" }, "a/b"] }),
      "config.json",
    );
    const server = await serve(["--replay", replay], { cwd: home.folder, env: { ...env, BURNLINE_REPOS: "" } });
    const report = await server.json("/api/acme/app/1/report.json");
    expect(report).toMatchObject({ today: "2026-03-05", unit: "issues", timeZone: "America/Los_Angeles" });
    expect(await server.json("/config.json")).toMatchObject({
      now: "2026-03-05T12:00:00.000Z",
      repos: [{ name: "acme/app" }],
    });
    expect(github.totals.requests).toBe(0);
    expect((await server.stop("SIGINT")).status).toBe(0);
  });

  it("refuses credentials on all addresses without access, and names both ways out", async () => {
    const { env } = await privateGitHub();
    const { status, stderr } = await runCommand(["--host", "0.0.0.0", "--port", "0"], { cwd, env });
    expect(status).toBe(1);
    expect(stderr).toMatch(/BURNLINE_PASSWORD.*"access": "open"/s);
  });

  it("serves a private repo behind a password, and prints no secret", async () => {
    const { env } = await privateGitHub();
    const server = await serve([], { cwd, env: { ...env, HOST: "0.0.0.0", BURNLINE_PASSWORD: "sesame" } });
    const url = `${server.url}/api/acme/app/milestones.json`;
    expect((await fetch(url)).status).toBe(401);
    expect((await fetch(url, { headers: { authorization: `Basic ${btoa("me:sesame")}` } })).status).toBe(200);
    const { stdout, stderr } = await server.stop();
    expect(stdout).toContain("0.0.0.0");
    expect(stdout + stderr).not.toMatch(/the-token|sesame/);
  });

  it("calls GitHub through the proxy that the environment names, unless NO_PROXY says not to", async () => {
    const { github, env } = await privateGitHub();
    const tunnels: string[] = [];
    const proxy = createServer().on("connect", (request, socket) => {
      tunnels.push(request.url);
      const upstream = connect(Number(new URL(github.url).port), "127.0.0.1", () =>
        socket.write("HTTP/1.1 200 OK\r\n\r\n"),
      );
      upstream
        .on("error", () => {})
        .pipe(socket.on("error", () => {}))
        .pipe(upstream);
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void proxy.close());

    for (const NO_PROXY of ["127.0.0.1", ""]) {
      const server = await serve([], {
        cwd,
        env: { ...env, HTTP_PROXY: `127.0.0.1:${proxy.address().port}`, NO_PROXY },
      });
      expect(await server.json("/api/acme/app/milestones.json")).toHaveLength(2);
      expect(tunnels.length > 0).toBe(NO_PROXY === "");
    }
  });

  it("explains a port that is in use, in one line", async () => {
    const { port } = new URL((await serve(["--replay", replay], { cwd })).url);
    expect(
      await runCommand(["--replay", replay, "--port", port], { cwd, env: { PORT: "beaten by the flag" } }),
    ).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(new RegExp(`^burnline: Port ${port} .* already in use.*--port.*\n$`)),
    });
  });

  it.each([
    [["--port", "70000"], 2, /--port cannot be "70000"/],
    [["--demo", "--replay", replay], 2, /not both/],
    [["--replay", "missing.json"], 1, /missing.json does not exist/],
    [["acme/other", "--replay", replay], 1, /no repository acme\/other. It has acme\/app/],
  ])("explains a start that cannot work (%#)", async (args, status, message) => {
    expect(await runCommand(args, { cwd })).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
  });
});
