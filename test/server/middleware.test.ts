import { execFile } from "node:child_process";
import { request } from "node:http";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import compression from "compression";
import connect from "connect";
import express from "express";
import session from "express-session";
import express4 from "express4";
import supertest from "supertest";
import { describe, expect, it } from "vitest";
import { TOKEN } from "../support/server.js";
import {
  call,
  deliver,
  eventually,
  ISSUES,
  nextOf,
  REPO,
  REPORT,
  remaining,
  repoWith,
  SECRET,
  serve,
  stub,
  watch,
} from "./support.js";

const HOSTS = [
  ["Express 5", express, express],
  ["Express 4", express4, express4],
  ["Connect", connect, express4],
];

describe.each(HOSTS)("mounted in %s", (_, createApp, parsers) => {
  async function mounted() {
    const mount = (handler) =>
      createApp()
        .use(compression({ threshold: 0 }))
        .use(session({ secret: "made up", resave: false, saveUninitialized: true }))
        .use(parsers.json(), (_request, _response, next) => next())
        .use(parsers.urlencoded({ extended: true }))
        .use("/a", createApp().use("/b", handler))
        .use((request, response) => response.end(`host ${request.url}`));
    const authorize = (request) => request.session !== undefined;
    const server = await serve({ recordings: [repoWith(35)], mount, options: { webhookSecret: SECRET, authorize } });
    return { ...server, app: supertest(server.origin), base: `${server.origin}/a/b` };
  }

  it("serves the page, its assets and data under a nested path", async () => {
    const { app, base, github } = await mounted();
    const bare = await app.get("/a/b?x=1").expect(302);
    expect(new URL(bare.headers.location, `${base}?x=1`).href).toBe(`${base}/?x=1`);
    const page = await app.get("/a/b/?x=1").expect(200);
    const script = new URL(/<script[^>]* src="([^"]+)"/.exec(page.text)[1], `${base}/`);
    await app
      .get(script.pathname)
      .expect("Content-Encoding", "gzip")
      .expect("Cache-Control", /immutable/);
    expect((await app.get("/a/b/config.json")).body.apiUrl).toBe(`${base}/github`);
    const issues = await app.get(`/a/b${ISSUES}`).expect(200).expect("X-Cache", "MISS");
    const hit = await app.get(`/a/b${ISSUES}`).expect(200, issues.body).expect("X-Cache", "HIT");
    for (const { headers } of [issues, hit]) {
      expect(headers["x-powered-by"]).toBeUndefined();
      expect(headers["set-cookie"]).toHaveLength(1);
    }
    expect(github.requests[0].url).toBe("/repos/acme/app/issues");
    expect((await call(nextOf(issues))).json).toHaveLength(5);
  });

  it("passes on paths that are not its own, with no header added", async () => {
    const { get } = await mounted();
    const names = Object.keys((await get("/elsewhere")).headers);
    for (const path of [
      "/a/b/other",
      "/a/b/api/users/1",
      "/a/b/api/a/b/c/d",
      "/a/b/assets/host.css",
      "/a/b/assets/../../package.json",
    ]) {
      const reply = await get(path);
      expect([reply.body, Object.keys(reply.headers)]).toEqual([`host ${path}`, names]);
    }
  });

  it("takes webhooks behind the host's parsers, and streams through its compression", async () => {
    const { base, report, github } = await mounted();
    await report(`/a/b${REPORT}`);
    const { messages } = await watch(`${base}/api/acme/app/live`, { "accept-encoding": "gzip" });
    github.repo().close(1);
    const pretty = JSON.stringify({ repository: { full_name: "acme/app" } }, null, 2);
    for (const kind of [{}, { form: true }, { body: pretty }]) {
      expect((await deliver(base, kind)).status).toBe(202);
      expect((await deliver(base, { ...kind, secret: "another" })).status).toBe(401);
    }
    await eventually(() => expect(messages).toHaveLength(1));
    expect(remaining(await report(`/a/b${REPORT}`))).toBe(34);
  });
});

describe("the middleware", () => {
  it("stays under the path that a front proxy strips", async () => {
    let behind = "";
    const front = await stub((incoming, outgoing) => {
      const pass = (reply) => reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
      request(behind + incoming.url.replace("/tools", ""), { headers: incoming.headers }, pass).end();
    });
    const base = `${front}/tools/charts`;
    behind = (await serve({ recordings: [repoWith(35)], mount: "/charts", options: { publicUrl: base } })).origin;
    expect((await fetch(`${base}?x=1`)).url).toBe(`${base}/?x=1`);
    expect((await call(nextOf(await call(base + ISSUES)))).json).toHaveLength(5);
  });

  it("shares nothing with another in the same process", async () => {
    const first = await serve({
      github: { tokens: { [TOKEN]: {}, blind: { repos: [] } } },
      options: { access: { password: "one" } },
    });
    const second = await serve({ github: first.github, options: { token: "blind" } });
    const app = supertest(await stub(express().use("/one", first.handler).use("/two", second.handler)));
    await app.get(`/one${REPO}`).auth("anyone", "one").expect(200);
    await app.get(`/two${REPO}`).expect(404);
    await first.handler.close();
    await app.get("/two/metrics").expect(200);
  });

  it("gives the page a strict policy that works on plain HTTP", async () => {
    const plain = await (await serve()).get("/");
    expect(plain.headers["content-security-policy"]).toMatch(/default-src 'none';script-src 'self';style-src 'self'/);
    expect(plain.headers["content-security-policy"]).not.toMatch(/unsafe|upgrade/);
    expect(plain.headers).toMatchObject({ "x-frame-options": "SAMEORIGIN", "x-content-type-options": "nosniff" });
    expect(plain.headers["strict-transport-security"]).toBeUndefined();

    const options = {
      allowedOrigins: "https://wiki.test",
      apiUrl: "https://git.test/api/v3",
      theme: { logo: "https://cdn.test/a.png" },
    };
    const { get } = await serve({ options });
    const { headers } = await get("/");
    expect(headers["content-security-policy"]).toContain("https://git.test https://avatars.git.test https://cdn.test;");
    expect(headers["content-security-policy"]).toContain("frame-ancestors 'self' https://wiki.test");
    expect(headers["x-frame-options"]).toBeUndefined();
    expect((await get("/element.js")).headers["cross-origin-resource-policy"]).toBe("cross-origin");
  });

  it("lets its process end after close(), with calls, streams and Redis tries under way", async () => {
    const { github } = await serve();
    github.fail({ kind: "hang", path: "/events" });
    const notRedis = (await stub(() => {})).replace("http", "redis");
    const script = fileURLToPath(new URL("close-and-exit.ts", import.meta.url));
    const { stdout } = await promisify(execFile)(process.execPath, ["--import", "tsx", script, github.url, notRedis]);
    expect(JSON.parse(stdout)).toEqual({ status: 200, timers: 0 });
  });
});
