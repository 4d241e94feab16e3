import { expect, it } from "vitest";
import { CLIENT, signInAs } from "../../support/fake-sign-in.js";
import { TOKEN } from "../../support/server.js";
import { serve } from "../cli/support.js";
import { scratchFolder } from "../config/support.js";
import { call, REPORT } from "../support.js";
import { serveWithSignIn } from "./support.js";

const { folder: cwd, save } = scratchFolder();
const client = { BURNLINE_CLIENT_ID: CLIENT.clientId, BURNLINE_CLIENT_SECRET_FILE: save(CLIENT.clientSecret) };

it("the command signs in with two variables, and a session outlasts a restart", async () => {
  const { fake } = await serveWithSignIn();
  const env = { ...client, GITHUB_API_URL: fake.url, GITHUB_TOKEN: TOKEN };
  const first = await serve(["acme/app"], { cwd, env });
  const headers = await signInAs("ann", first.url);
  expect((await first.stop()).stderr).toBe("It serves acme/app.\n");
  const { url } = await serve(["acme/app"], { cwd, env });
  expect([(await call(url + REPORT, { headers })).status, (await call(url + REPORT)).status]).toEqual([200, 401]);
});

it("the demo sets sign-in aside", async () => {
  expect(await (await serve(["--demo"], { cwd, env: client })).json("/api/repos.json")).toContain("demo-shop/api");
});
