import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ConfigError, parseConfig } from "../../../server/config/config.js";
import { jsonSchema } from "../../../server/config/schema.js";
import { isSlowPattern } from "../../../server/config/slow-pattern.js";
import { faultsOf, makePrivateKey } from "./support.js";

const app = { id: 1, privateKey: makePrivateKey() };
const faults = (input) => faultsOf(() => parseConfig(input));

describe("a config with faults", () => {
  it.each([
    [{ pollSecond: 5 }, /^pollSecond is not a known key. Did you mean pollSeconds\?/],
    [{ time_zone: "UTC" }, /Did you mean timeZone\?/],
    [{ port: 80 }, /--port or PORT/],
    [{ due: "2026-01-01" }, /put it in the address/],
    [{ repos: [{ name: "a/b", offdays: [] }] }, /^repos\[0\].offdays .* Did you mean offDays\?/],
    [{ repos: [{ unit: "issues" }] }, /^repos\[0\] has no name/],
    [{ repos: ["acme"] }, /"acme".*acme\/\*/],
    [{ repos: ["acme/../x"] }, /Write owner\/name/],
    [{ repos: ["https://ghe.example.com/acme/app"] }, /set apiUrl to https:\/\/ghe.example.com\/api\/v3/],
    [
      {
        repos: [
          { name: "a/b", unsized: 1 },
          { name: "A/b", unsized: 2 },
        ],
      },
      /twice/,
    ],
    [{ timeZone: "Europe/Berln" }, /^timeZone cannot be "Europe\/Berln". Did you mean Europe\/Berlin\?/],
    [{ timeZone: "new york" }, /America\/New_York/],
    [{ offDays: ["saterday"] }, /"saterday". Did you mean saturday\?/],
    [{ off_days: [0] }, /^off_days cannot be 0/],
    [{ offDays: [1, 2, 3, 4, 5, 6, 7] }, /at least one working day/],
    [{ offDays: [6], off_days: [7] }, /the two differ/],
    [{ holidays: ["03/04/2026"] }, /"03\/04\/2026". Did you mean 2026-03-04 or 2026-04-03\?.*YYYY-MM-DD/],
    [{ holidays: ["2026-02-30"] }, /"2026-02-30". Write a real date/],
    [{ holidays: ["31/02/2026"] }, /"31\/02\/2026". Write a real date/],
    [{ holidays: ["2026/3/4"] }, /Did you mean 2026-03-04\?/],
    [{ sizes: { S: 2, M: "three" } }, /^sizes.M cannot be "three"/],
    [{ sizeLabel: "size (" }, /regular expression/],
    [{ sizeLabel: "size \\d+" }, /first group/],
    [{ sizeLabel: "\bsize (\\d+)" }, /write \\b as \\\\b/],
    [{ sizeLabel: "^(a+)+$" }, /dangerously slow/],
    [{ pollSeconds: 0.5 }, /^pollSeconds cannot be 0.5. Give a number from 1/],
    [{ pollSeconds: "1,000" }, /thousands separator/],
    [{ doneLabels: ["a\nb"] }, /control character/],
    [{ commits: "maybe" }, /true or false/],
    [{ apiUrl: "https://github.com" }, /https:\/\/api.github.com/],
    [{ host: "0.0.0.0" }, /--host or HOST/],
    [{ allowedOrigins: "*" }, /Name each origin/],
    [{ allowedOrigins: "https://a.example.com/wiki" }, /write https:\/\/a.example.com\./],
    [{ access: { password: " " } }, /not empty/],
    [{ access: { pasword: "a" } }, /^access.pasword .* Did you mean password\?/],
    [{ app: { id: 1, privatekey: "a" } }, /^app.privatekey .* Did you mean privateKey\?/],
    [{ tokens: { acme: "a", ACME: "b" } }, /^tokens.ACME .* given twice/],
    [{ token: "a", " token": "b" }, /^token is given twice/],
    [{ theme: new URL("https://example.com") }, /^theme is not valid. Write an object in braces/],
    [{ unit: "point" }, /Did you mean points\?/],
    [{ host: "[::1]" }, /--host or HOST/],
    [{ access: true }, /or "open"/],
    [{ token: "$GITHUB_TOKEN" }, /not expanded/],
    [{ token: "abc", app }, /^token and app are both set/],
    [{ tokens: { acme: "abc" }, app }, /^tokens and app are both set/],
    [{ app: { id: 1 } }, /privateKey or privateKeyFile/],
    [{ theme: { colors: { accent: "red; background: url(x)" } } }, /CSS colour/],
    [{ theme: { logo: "javascript:alert(1)" } }, /^theme.logo/],
    [[], /one object/],
  ])("gets a message that names the cause and the fix (%#)", (input, message) => {
    expect(faults(input)).toEqual([expect.stringMatching(message)]);
  });

  it("has all of them reported at once", () => {
    const input = {
      tokn: "a",
      offDays: ["x", "y"],
      repos: ["a", { name: "a/b", unit: "z", ide: 1 }],
      token: "a",
      app,
      theme: { x: 1 },
    };
    expect(faults(input)).toHaveLength(8);
  });

  it("has a repo on another host reported beside other faults", () => {
    expect(faults({ repos: "https://ghe.example.com/acme/app", pollSeconds: 0 })).toHaveLength(2);
  });

  it.each([
    { tokn: "hunter2" },
    { webhook_secret: "hunter2" },
    { token: "hunter2 hunter2" },
    { token: ["hunter2"] },
    { tokens: "hunter2" },
    { tokens: ["hunter2"] },
    { tokens: { ghp_hunter2: "acme" } },
    { tokens: { "hunter2!": "acme" } },
    { access: "hunter2" },
    { access: { pasword: "hunter2" } },
    { app: "hunter2" },
    { app: { id: "hunter2", privateKey: "hunter2" } },
    { app: { id: 1, privateKeyFile: "hunter2" } },
    { redisUrl: "http://:hunter2@cache" },
    { redisUrl: "redis://:hunter2#1@cache" },
    { database: "postgres://me:hunter2#1@db/app" },
    { database: "postgres://me:12/hunter2@db/app" },
    { database: "postgres:/me:hunter2@db/app" },
    { database: "mysql://me:hunter2@db/app" },
    { database: "host=db password=hunter2" },
    { apiUrl: "https://me:hunter2@ghe.example.com" },
    { apiUrl: "me:hunter2/x@ghe.example.com" },
    { apiUrl: "https://ghe.example.com?access_token=hunter2" },
    { host: "me:hunter2@ghe.example.com" },
    { publicUrl: "https://me:hunter2@example.com" },
    { theme: { logo: "https://me:hunter2@example.com/a.png" } },
    { repos: ["https://me:hunter2@github.com/"] },
    { repos: ["ghp_hunter2"] },
    { repos: ["hunter2"], token: "hunter2" },
    { repos: [{ name: "a/b", token: "hunter2" }] },
    { pollSeconds: { token: "hunter2" } },
    { timeZone: "github_pat_hunter2" },
    { ghp_hunter2: true },
  ])("never has its secret quoted: %j", (input) => {
    expect(faults(input).join()).not.toContain("hunter2");
  });

  it("fails with a ConfigError or not at all, whatever a key holds", () => {
    const keys = fc.constantFrom(...Object.keys(jsonSchema().properties));
    const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.webUrl(), fc.constant(Object.create(null)));
    fc.assert(
      fc.property(fc.dictionary(keys, fc.oneof(value, fc.dictionary(keys, value, { maxKeys: 2 }))), (input) => {
        try {
          parseConfig(input);
        } catch (error) {
          expect(error).toBeInstanceOf(ConfigError);
        }
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe("size patterns", () => {
  it.each([
    "^(?:size|points): (\\d+)+$",
    "^(\\w+\\s?)*$",
    "^(a|aa)+(a|a)*$",
    "^sp-\\d{4}:(\\d|\\d)*x",
    "(.*.*.*.*.*.*.*.*)x\\d",
  ])("%s is too slow", (pattern) => expect(isSlowPattern(pattern)).toBe(true));

  it.each([
    "^size (\\d+)$",
    "(\\d+(?:\\.\\d+)?)\\s*(?:pts?|points?)",
    ".*\\[(\\d+)\\].*",
    "^(?:\\w+[-/])*(xs|s|m|l|xl)$",
    "(?<n>\\d+)(?= sp)\\k<n>?",
    "🔢 (\\d{1,3})",
  ])("%s is fast enough", (pattern) => expect(isSlowPattern(pattern)).toBe(false));
});
