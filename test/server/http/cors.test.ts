import { describe, expect, it } from "vitest";
import { basic, call, ISSUES, REPORT, serve } from "../support.js";

const PASSWORD = "pässword:with a colon";

describe("other origins", () => {
  const wiki = "https://wiki.test";
  const options = { allowedOrigins: wiki, access: { password: PASSWORD } };

  it("get CORS with credentials only if they are allowed, errors included", async () => {
    const { get } = await serve({ options });
    const cors = { "access-control-allow-origin": wiki, "access-control-allow-credentials": "true" };
    const { headers } = await get(ISSUES, { origin: wiki, ...basic(PASSWORD) });
    expect(headers).toMatchObject({ ...cors, vary: "Accept-Encoding, Origin" });
    expect(headers["access-control-expose-headers"]).toContain("Link");
    expect(await get(ISSUES, { origin: wiki })).toMatchObject({ status: 401, headers: cors });
    for (const origin of [`${wiki}.other.test`, "null"]) {
      expect(
        (await get(ISSUES, { origin, ...basic(PASSWORD) })).headers["access-control-allow-origin"],
      ).toBeUndefined();
    }
  });

  it("need no password for a preflight", async () => {
    const { url } = await serve({ options });
    const preflight = (origin) =>
      call(url + REPORT, { method: "OPTIONS", headers: { origin, "access-control-request-method": "GET" } });
    const reply = await preflight(wiki);
    expect(reply.status).toBe(204);
    expect(reply.headers["access-control-allow-headers"]).toContain("Authorization");
    expect((await preflight("https://other.test")).status).toBe(403);
  });
});
