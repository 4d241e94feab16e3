import { expect, it } from "vitest";
import { parseConfig, secretsOf } from "../../../server/config/config.js";
import { describeConfig } from "../../../server/config/describe.js";
import { loadConfig } from "../../../server/config/load.js";
import { faultsOf, scratchFolder } from "./support.js";

const { save } = scratchFolder();
const github = { clientId: "Iv23liMadeUp", clientSecret: "hunter2" };
const load = (keys, env) => loadConfig({ file: save(JSON.stringify(keys)), env }).config;

it.each([
  [{ access: { github: { clientId: "Iv1.a" } } }, /^access.github has no clientSecret.*BURNLINE_CLIENT_SECRET/],
  [{ access: { github: { clientSecret: "hunter2" } } }, /^access.github has no clientId.*BURNLINE_CLIENT_ID/],
  [{ access: { github: { ...github, clientId: 123456 } } }, /^access.github.clientId .* That is the App ID/],
  [{ access: { github: { ...github, clientSecret: "$SECRET" } } }, /Variables are not expanded/],
  [{ access: { github: { clientId: "Iv1.a", client_secret: "hunter2" } } }, /Did you mean clientSecret\?/],
  [{ access: { github: "hunter2" } }, /^access.github is not valid.*clientId, clientSecret/],
  [{ access: { clientSecret: "hunter2" } }, /Write "access": { "github"/],
  [{ access: "github" }, /"clientId"/],
  [{ secret: "hunter2" }, /^secret is not valid.*openssl rand/],
  [{ access: { github }, redisUrl: "redis://cache" }, /Set secret or BURNLINE_SECRET/],
])("names the cause and the fix, and no secret, for %j", (keys, expected) => {
  const faults = faultsOf(() => parseConfig(keys));
  expect(faults).toEqual([expect.stringMatching(expected)]);
  expect(faults[0]).not.toContain("hunter2");
});

it("adds variables to a file's sign-in, where they would otherwise replace it", () => {
  const fromFile = { BURNLINE_CLIENT_SECRET_FILE: save("hunter2\n") };
  expect(load({ access: { github: { clientId: github.clientId } } }, fromFile).access).toEqual({ github });
  expect(load({ access: { github } }, { BURNLINE_PASSWORD: "word" }).access).toEqual({ github, password: "word" });
  const both = { ...fromFile, BURNLINE_CLIENT_ID: github.clientId };
  expect(load({ access: { password: "word" } }, both).access).toEqual({ github, password: "word" });
  expect(load({ access: "open" }, both).access).toEqual({ github });
  expect(load({ access: { github } }, { BURNLINE_CONFIG_JSON: '{"access":{"password":"a"}}' }).access).toEqual({
    password: "a",
  });
});

it("hides the client secret and the secret", () => {
  const config = load({ access: { github } }, { BURNLINE_SECRET_FILE: save("sixteen-characters") });
  expect(secretsOf(config)).toEqual(["hunter2", "sixteen-characters"]);
  expect(JSON.stringify(describeConfig(config))).toMatch(
    /Iv23liMadeUp","clientSecret":"\(hidden\)".*"secret":"\(hidden\)"/,
  );
});
