import { connect } from "node:net";
import { text } from "node:stream/consumers";
import express from "express";
import { describe, expect, it, vi } from "vitest";
import { basic, eventually, gauge, REPORT, serve } from "../support.js";

/** A server that can hold requests back, to take `count` of them in one turn of the event loop. */
async function serveTogether(app = (handler) => handler, options = {}) {
  const held = [];
  let wanted = 1;
  const writes = [];
  const mount = (handler) => {
    const listener = app(handler);
    return (request, response) => {
      if (held.push([request, response]) < wanted) return;
      wanted = 1;
      for (const [each, reply] of held.splice(0)) {
        writes.push(vi.spyOn(each.socket, "write"));
        listener(each, reply);
      }
    };
  };
  const server = await serve({ mount, options });
  return {
    ...server,
    /** The first request is the first to arrive. */
    async together(...asks) {
      wanted = asks.length;
      writes.length = 0;
      const first = asks[0]();
      await eventually(() => expect(held).toHaveLength(1));
      return Promise.all([first, ...asks.slice(1).map((ask) => ask())]);
    },
    /** How many of those replies went to their socket as one ready Buffer. */
    countRepeated: () => writes.filter(({ mock }) => Buffer.isBuffer(mock.lastCall?.[0])).length,
    /** Sends text on a connection of its own, and gives all that comes back until the server closes it. */
    raw(requests: string) {
      const socket = connect(Number(new URL(server.origin).port), "127.0.0.1");
      socket.write(requests);
      return text(socket);
    },
  };
}

const undated = ({ status, headers: { date, ...headers }, body }) => ({ status, headers, body, hasDate: !!date });

describe("cached hits that arrive together", () => {
  it.each([
    ["alone", (handler) => handler],
    ["in Express", (handler) => express().use(handler)],
  ])("are the same as a single one, and are all counted, %s", async (_, app) => {
    const { get, report, together, countRepeated } = await serveTogether(app);
    await report();
    const ask = () => get(REPORT, { "accept-encoding": "gzip" });
    const single = undated(await ask());
    const hits = async () => gauge(await get("/metrics"), 'cache_replies_total{outcome="hit"}');
    const before = await hits();
    for (let round = 0; round < 2; round++) {
      expect((await together(ask, ask, ask, ask)).map(undated)).toEqual([single, single, single, single]);
      expect(countRepeated()).toBe(3);
    }
    expect(single.headers).toMatchObject({ "x-cache": "HIT", "x-content-type-options": "nosniff" });
    expect(await hits()).toBe(before + 8);
  });

  it("each pass the guards, and get their own encoding and CORS headers", async () => {
    const origin = "https://wiki.example";
    const options = { access: { password: "open-sesame" }, allowedOrigins: [origin] };
    const { get, together } = await serveTogether(undefined, options);
    const right = basic("open-sesame");
    await eventually(async () => expect((await get(REPORT, right)).json.history.loading).toBe(false));
    const twice = { authorization: right.authorization.repeat(2).replace("=", "") };
    const asked = [
      right,
      right,
      basic("open-sesamf"),
      {},
      twice,
      { ...right, origin },
      { ...right, "accept-encoding": "gzip" },
    ];
    const replies = await together(...asked.map((headers) => () => get(REPORT, headers)));
    expect(replies.map(({ status }) => status)).toEqual([200, 200, 401, 401, 401, 200, 200]);
    const having = (name) => replies.flatMap(({ headers }, index) => (headers[name] ? index : []));
    expect([having("access-control-allow-origin"), having("content-encoding")]).toEqual([[5], [6]]);
  });

  it("keep to HEAD, HTTP/1.0, Connection: close and the order of pipelined requests", async () => {
    const { get, report, together, raw } = await serveTogether();
    const { body } = await report();
    const line = (method, more = "") => `${method} ${REPORT} HTTP/1.1\r\nHost: localhost\r\n${more}\r\n`;
    const close = "Connection: close\r\n";
    const [, closed, old] = await together(
      () => get(REPORT),
      () => raw(line("GET", close)),
      () => raw(`GET ${REPORT} HTTP/1.0\r\n\r\n`),
    );
    for (const reply of [closed, old]) expect(reply.split(close)[1]).toBe(`\r\n${body}`);
    const pipelined = await raw(line("GET") + line("GET") + line("HEAD") + line("GET") + line("GET", close));
    const bodies = pipelined.split(/HTTP\/1\.1 200 OK\r\n.*?\r\n\r\n/s).slice(1);
    expect(bodies).toEqual([body, body, "", body, body]);
  });

  it("keep a host app's own headers apart, and show it ours", async () => {
    const logged = [];
    const { get, report, together } = await serveTogether((handler) =>
      express().use((request, response, next) => {
        const { user, log } = request.headers;
        if (user) response.setHeader("Set-Cookie", `user=${user}`);
        if (log) response.on("finish", () => logged.push(response.getHeader("x-cache")));
        next();
      }, handler),
    );
    await report();
    const asked = [{ user: "ann" }, {}, { user: "bob" }, {}, { log: "1" }, { log: "1" }];
    const replies = await together(...asked.map((headers) => () => get(REPORT, headers)));
    expect(replies.map(({ headers }) => String(headers["set-cookie"] ?? ""))).toEqual([
      "user=ann",
      "",
      "user=bob",
      "",
      "",
      "",
    ]);
    await eventually(() => expect(logged).toEqual(["HIT", "HIT"]));
  });
});
