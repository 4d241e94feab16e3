import { execFileSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer, request } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { parseConfig } from "../../server/config/config.js";
import { createGitHub } from "../../server/github/index.js";
import { TOKEN } from "../support/server.js";
import { findTool } from "../support/tools.js";
import { serve as serveCommand } from "./cli/support.js";
import { eventually, ISSUES, nextOf, REPO, remaining, repoWith, serve, skip, stub, times } from "./support.js";

const openssl = findTool(["openssl"], "Install it with `apt-get install openssl`.");
const newKey = () =>
  generateKeyPairSync("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs1", format: "pem" },
  });
const published = (recording) => ({ ...recording, repo: { ...recording.repo, private: false } });

describe("tokens", () => {
  it("are chosen by owner, and one's rejection leaves the other's repos alone", async () => {
    const { get, github } = await serve({
      recordings: [repoWith(), repoWith(1, "Beta/site")],
      github: { tokens: { first: { repos: ["acme/*"] }, second: { repos: ["beta/*"] } } },
      options: { token: "first", tokens: { BETA: "second" } },
    });
    expect([(await get(REPO)).status, (await get("/github/repos/beta/site")).status]).toEqual([200, 200]);
    github.accounts.revoke("second");
    expect((await get("/github/repos/beta/site/issues")).code).toBe("bad_credentials");
    expect([(await get(REPO)).cache, (await get(ISSUES)).status]).toEqual(["HIT", 200]);
  });

  it("are not needed for a public repo", async () => {
    const { report, github } = await serve({ recordings: [published(repoWith())], options: { token: undefined } });
    expect(remaining(await report())).toBe(3);
    expect(github.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
  });
});

describe("a GitHub App", () => {
  const { publicKey, privateKey } = newKey();
  const withApp = (options = {}, owners = undefined) =>
    serve({
      recordings: [repoWith(), repoWith(1, "beta/site"), repoWith(1, "ann/notes")],
      github: { app: { id: 7, publicKey, owners }, users: ["ann"] },
      options: { token: undefined, app: { id: 7, privateKey }, ...options },
    });
  const minted = (github) => github.requests.filter(({ method }) => method === "POST").length;

  it("gets one token for each owner, and renews it before it ends", async () => {
    const { get, report, fresh, github } = await withApp();
    await times(5, (index) => get(`${ISSUES}/${index + 1}`));
    expect((await get("/github/repos/beta/site")).status).toBe(200);
    expect(minted(github)).toBe(2);
    skip(3400);
    await report();
    await eventually(() => expect(minted(github)).toBe(3));
    skip(7200);
    await fresh(ISSUES);
    expect(github.requests.filter(({ status }) => status === 401)).toEqual([]);
  });

  it("replaces a token that was ended early, and keeps its cache", async () => {
    const { get, github } = await withApp();
    await get(REPO);
    github.accounts.expireInstallationTokens();
    expect([(await get(ISSUES)).status, (await get(REPO)).cache]).toEqual([200, "HIT"]);
  });

  it("lists the private repos of organisations and users", async () => {
    const { get } = await withApp({ repos: ["acme/*", "ann/*"] });
    expect((await get("/api/repos.json")).json).toEqual(["acme/app", "ann/notes"]);
  });

  it("follows a renamed repo", async () => {
    const { get, github } = await withApp();
    github.fail({
      kind: "status",
      status: 301,
      path: "/repos/acme/app/installation",
      headers: { location: `${github.url}/repositories/1/installation` },
    });
    expect((await get(ISSUES)).status).toBe(200);
  });

  it("waits as asked before it tries for a token again", async () => {
    const { get, github } = await withApp();
    github.fail({ kind: "secondary-limit", seconds: 60, times: 1 });
    await get(ISSUES);
    skip(30);
    expect([(await get(ISSUES)).code, github.totals.requests]).toEqual(["rate_limited", 1]);
  });

  it("says when it is not installed, and when its key is wrong", async () => {
    const elsewhere = await withApp({}, ["beta"]);
    expect((await elsewhere.get(ISSUES)).json.error.message).toMatch(/not installed for acme\/app/);
    const wrong = await withApp({ app: { id: 7, privateKey: newKey().privateKey } });
    expect((await wrong.get(ISSUES)).json.error.message).toMatch(/rejected the App's key/);
  });
});

describe("owner/*", () => {
  it("lists an organisation over all its pages, for free the second time", async () => {
    const recordings = Array.from({ length: 130 }, (_, index) => repoWith(0, `acme/r${index}`));
    const { get, fresh, github } = await serve({ recordings, options: { repos: "acme/*" } });
    expect((await get("/api/repos.json")).json).toHaveLength(130);
    const page = await get("/github/orgs/acme/repos?per_page=100");
    expect(page.body).not.toContain("temp_clone_token");
    expect(nextOf(page)).toMatch(/\/github\/orgs\/acme\/repos\?per_page=100&page=2$/);
    github.clearLog();
    skip(61);
    await fresh("/api/repos.json");
    expect(github.totals).toMatchObject({ requests: 2, charged: 0 });
  });

  it("lists a user's private repos too, and nobody else's", async () => {
    const { get, github } = await serve({
      recordings: [repoWith(1, "ann/notes"), published(repoWith(1, "ann/site")), repoWith()],
      github: { users: ["ann"], tokens: { [TOKEN]: { login: "ann" } } },
      options: { repos: "ann/*" },
    });
    expect((await get("/api/repos.json")).json).toEqual(["ann/notes", "ann/site"]);
    const client = createGitHub(parseConfig({ apiUrl: github.url, token: TOKEN }));
    onTestFinished(client.close);
    expect(await client.listRepos("ann")).toEqual(["ann/notes", "ann/site"]);
  });

  it("is not needed for an owner's listing, which holds allowed repos only", async () => {
    const { get } = await serve({
      recordings: [repoWith(), repoWith(1, "acme/hidden")],
      options: { repos: "acme/app" },
    });
    for (const place of ["orgs", "users"]) {
      expect((await get(`/github/${place}/acme/repos`)).json.map(({ name }) => name)).toEqual(["app"]);
    }
  });
});

describe("the way to GitHub", () => {
  async function forwardProxy() {
    const seen = [];
    const server = createServer((incoming, outgoing) => {
      seen.push(incoming.url);
      const pass = (reply) => reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
      request(incoming.url, { headers: incoming.headers }, pass).end();
    }).on("connect", ({ url }, socket) => {
      seen.push(url);
      const far = connect(Number(url.split(":")[1]), "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
      for (const end of [far, socket]) end.on("error", () => {});
      socket.pipe(far).pipe(socket);
    });
    return { seen, url: await stub(undefined, server) };
  }

  it("leads through a proxy that is given, but not one in the environment", async () => {
    const { seen, url } = await forwardProxy();
    vi.stubEnv("HTTP_PROXY", url).stubEnv("http_proxy", url).stubEnv("NO_PROXY", "").stubEnv("no_proxy", "");
    onTestFinished(() => void vi.unstubAllEnvs());
    await (await serve()).get(REPO);
    await (await serve({ options: { proxy: { httpProxy: url, noProxy: "127.0.0.1" } } })).get(REPO);
    expect(seen).toEqual([]);
    expect((await (await serve({ options: { proxy: { httpProxy: url } } })).get(REPO)).status).toBe(200);
    expect(seen).toHaveLength(1);
  });

  it.skipIf(!openssl)("leads through an HTTPS proxy to a private CA once that is trusted", async () => {
    const cwd = mkdtempSync(join(tmpdir(), "burnline-ca-"));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    const args =
      "req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    execFileSync(openssl, args.split(" "), { cwd, stdio: "ignore" });
    const [key, cert] = ["key", "cert"].map((name) => readFileSync(join(cwd, name)));
    const tls = createTlsServer({ key, cert }, (_, response) => response.end('{"id":1}'));
    const apiUrl = (await stub(undefined, tls)).replace("http", "https");
    const { seen, url } = await forwardProxy();

    const { get } = await serve({ options: { apiUrl, proxy: { httpsProxy: url } } });
    expect((await get(REPO)).json.error.message).toContain("NODE_EXTRA_CA_CERTS");
    const env = { GITHUB_API_URL: apiUrl, HTTPS_PROXY: url, NODE_EXTRA_CA_CERTS: join(cwd, "cert") };
    expect(await (await serveCommand(["acme/app"], { cwd, env })).json(REPO)).toEqual({ id: 1 });
    expect(seen).toEqual(Array(2).fill(new URL(apiUrl).host));
  });
});
