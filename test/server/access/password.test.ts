import { describe, expect, it } from "vitest";
import { basic, GUARDED, ISSUES, REPORT, SECRET, serve, skip, times } from "../support.js";

const PASSWORD = "pässword:with a colon";

describe("a password", () => {
  const guarded = (options = {}) => serve({ options: { access: { password: PASSWORD }, ...options } });

  it("guards everything but /healthz and webhooks, cached or not", async () => {
    const { get, deliver } = await guarded({ webhookSecret: SECRET });
    const { headers } = await get(ISSUES, basic(PASSWORD));
    expect(headers["cache-control"]).toContain("private");
    expect((await get(REPORT, basic(PASSWORD, ""))).status).toBe(200);
    for (const path of [...GUARDED, "/api/acme/unknown/live", "/github/user"]) {
      const reply = await get(path, { "if-none-match": headers.etag });
      expect(reply.status, path).toBe(401);
      expect(reply.headers["www-authenticate"]).toMatch(/^Basic /);
    }
    expect([(await get("/healthz")).status, (await deliver()).status]).toEqual([200, 202]);
  });

  it("does not count a missing one as a guess", async () => {
    const { get } = await guarded();
    await times(30, (index) => get(ISSUES, index % 2 ? {} : { authorization: "Bearer x" }));
    expect((await get(ISSUES, basic("wrong"))).status).toBe(401);
  });

  it("takes no password that only begins like the right one", async () => {
    const long = "x".repeat(300);
    const { get } = await serve({ options: { access: { password: long } } });
    const replies = await Promise.all(
      [long, `${long}\0`, `${long}x`, long.slice(1)].map((each) => get(ISSUES, basic(each))),
    );
    expect(replies.map(({ status }) => status)).toEqual([200, 401, 401, 401]);
  });

  it("logs the address of many wrong guesses, once a minute, and never a guess", async () => {
    const { get, logs } = await guarded({ trustProxy: true });
    const guess = (address) => get(ISSUES, { ...basic("hunter2"), "x-forwarded-for": address });
    const logged = () => logs.map((line) => JSON.parse(line)).map(({ code, address }) => `${code} ${address}`);
    for (let count = 0; count < 5; count++) await guess("192.0.2.7");
    expect(logs).toEqual([]);
    for (let count = 5; count < 100; count++) {
      skip(0.5);
      await guess("192.0.2.7");
    }
    await times(6, () => guess("192.0.2.8"));
    expect(logged()).toEqual(["wrong_passwords 192.0.2.7", "wrong_passwords 192.0.2.8"]);
    skip(60);
    await guess("192.0.2.7");
    expect(logs[2]).toContain("101 wrong passwords came from 192.0.2.7");
    expect(logs.join()).not.toContain("hunter2");
  });

  it("slows wrong guesses, yet lets the right one in", async () => {
    const { get } = await guarded();
    const statuses = [];
    for (let count = 0; count < 6; count++)
      statuses.push((await get(ISSUES, basic(PASSWORD.slice(0, count + 1)))).status);
    expect(statuses).toEqual([401, 401, 401, 401, 401, 429]);
    const startedAt = performance.now();
    await times(4, (index) => get(ISSUES, basic(`guess ${index}`)));
    expect(performance.now() - startedAt).toBeGreaterThan(700);
    expect((await get(ISSUES, basic(PASSWORD))).status).toBe(200);
  });
});
