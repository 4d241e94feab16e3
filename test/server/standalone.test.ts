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
