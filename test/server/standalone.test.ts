import { once } from "node:events";
import { createServer, request } from "node:http";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { parseConfig } from "../../server/config/config.js";
import { closeIdleSockets } from "../../server/http/idle-sockets.js";
import { listen } from "../../server/standalone.js";
import { TOKEN } from "../support/server.js";
import { call, eventually, ISSUES, serve, stub, watch } from "./support.js";

describe("the standalone server", () => {
  it("closes connections that carry nothing, and keeps those that do", async () => {
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
    onTestFinished(() => void vi.useRealTimers());
    const server = createServer({ keepAliveTimeout: 0 });
    closeIdleSockets(server, 1000);
    const url = await stub(undefined, server);
    const open = async () => {
      request(url, { agent: false })
        .on("error", () => {})
        .end();
      return (await once(server, "request"))[1];
    };
    const [quiet, busy] = [await open(), await open()];
    for (let sweep = 0; sweep < 3; sweep++) {
      await new Promise((written) => busy.write(":", written));
      vi.advanceTimersByTime(1000);
    }
    expect([quiet.socket.destroyed, busy.socket.destroyed]).toEqual([true, false]);
  });

  async function listenAt(path) {
    const { github } = await serve();
    const keys = { repos: "acme/app", apiUrl: github.url, token: TOKEN, access: "open" };
    const config = parseConfig({ ...keys, publicUrl: `https://tools.test${path}` });
    const server = await listen(config, {}, { host: "127.0.0.1", port: 0 });
    onTestFinished(server.close);
    return (address) => call(server.url + address);
  }

  it("serves under the path of publicUrl, whether or not the proxy strips it", async () => {
    const get = await listenAt("/team/burndown");
    for (const prefix of ["", "/team/burndown"]) {
      expect((await get(`${prefix}/config.json`)).json.apiUrl).toBe("https://tools.test/team/burndown/github");
      expect([(await get(`${prefix}/`)).status, (await get(prefix + ISSUES)).status]).toEqual([200, 200]);
    }
    expect((await get("/team/burndown?unit=issues")).headers.location).toBe("./burndown/?unit=issues");
    expect((await get("/team/burndownconfig.json")).status).toBe(404);
  });

  it("keeps its own route when the path of publicUrl has the same name", async () => {
    expect((await (await listenAt("/github"))(ISSUES)).status).toBe(200);
  });

  it("finishes requests under way and ends streams when it stops", async () => {
    const { github } = await serve();
    const config = parseConfig({ repos: "acme/app", apiUrl: github.url, token: TOKEN });
    const server = await listen(config, {}, { host: "localhost", port: 0 });
    onTestFinished(server.close);
    const taken = listen(config, {}, { host: server.address.address, port: server.address.port });
    await expect(taken).rejects.toMatchObject({ code: "EADDRINUSE" });
    const stream = await watch(`${server.url}/api/acme/app/live`);
    github.fail({ kind: "delay", ms: 300 });
    const slow = call(server.url + ISSUES);
    await eventually(() => expect(github.requests.at(-1).url).toMatch(/issues$/));
    await server.close();
    expect([(await slow).status, stream.hasEnded]).toEqual([200, true]);
  });
});
