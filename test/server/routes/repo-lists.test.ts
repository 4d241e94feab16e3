import { expect, it } from "vitest";
import { TOKEN } from "../../support/server.js";
import { basic, SECRET, serve } from "../support.js";

const PASSWORD = "pässword:with a colon";

it("config.json holds public keys only", async () => {
  const { get, url, github } = await serve({ options: { access: { password: PASSWORD }, webhookSecret: SECRET } });
  const { json, body } = await get("/config.json", basic(PASSWORD));
  expect(json).toMatchObject({ apiUrl: `${url}/github`, serverUrl: ".", repos: ["acme/app"] });
  for (const secret of [TOKEN, PASSWORD, SECRET, github.url]) expect(body).not.toContain(secret);
});
