import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer, request } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { findTool } from "../../support/tools.js";
import { serve as serveCommand } from "../cli/support.js";
import { serveWithSignIn } from "../signin/support.js";
import { REPO, serve, stub } from "../support.js";

const openssl = findTool(["openssl"], "Install it with `apt-get install openssl`.");

describe("the connection to GitHub", () => {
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

  it("goes through a proxy that is given, but not one in the environment", async () => {
    const { seen, url } = await forwardProxy();
    vi.stubEnv("HTTP_PROXY", url).stubEnv("http_proxy", url).stubEnv("NO_PROXY", "").stubEnv("no_proxy", "");
    onTestFinished(() => void vi.unstubAllEnvs());
    await (await serve()).get(REPO);
    await (await serve({ options: { proxy: { httpProxy: url, noProxy: "127.0.0.1" } } })).get(REPO);
    expect(seen).toEqual([]);
    expect((await (await serve({ options: { proxy: { httpProxy: url } } })).get(REPO)).status).toBe(200);
    expect(seen).toHaveLength(1);
  });

  it("takes sign-in's calls through the proxy too", async () => {
    const { seen, url } = await forwardProxy();
    const { signIn } = await serveWithSignIn({ options: { proxy: { httpProxy: url } } });
    await signIn("ann");
    expect(seen).not.toEqual([]);
  });

  it.each(["http", "https"])("says when a proxy wants a login (%s)", async (scheme) => {
    const server = createServer((_, response) => response.writeHead(407).end());
    server.on("connect", (_, socket) => socket.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n"));
    const url = await stub(undefined, server);
    const apiUrl = url.replace("http", scheme);
    const { get } = await serve({ options: { apiUrl, proxy: { httpProxy: url, httpsProxy: url } } });
    expect((await get(REPO)).json.error).toMatchObject({ code: "proxy_login", message: expect.stringMatching(/407/) });
  });

  it.skipIf(!openssl)("goes through an HTTPS proxy to a private CA once that is trusted", async () => {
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
