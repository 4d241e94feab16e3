import { describe, expect, it } from "vitest";
import { hasCredentials, parseConfig, secretsOf, viewFor } from "../../../server/config/config.js";
import { describeConfig } from "../../../server/config/describe.js";
import { publicConfig } from "../../../server/config/public.js";
import { redact, secretsIn } from "../../../server/config/secrets.js";
import { makePrivateKey } from "./support.js";

const privateKey = makePrivateKey();

describe("a config as people type it", () => {
  it("fills in the defaults", () => {
    expect(parseConfig({})).toMatchObject({
      repos: [],
      apiUrl: "https://api.github.com",
      pollSeconds: 60,
      cacheMegabytes: 128,
      maxStaleHours: 24,
      access: null,
      trustProxy: false,
      exposeBodies: false,
      commits: false,
      view: { timeZone: "UTC", offDays: [6, 7], unit: "auto" },
    });
  });

  it.each([
    [{ database: " None " }, { database: "none" }],
    [{ database: false }, { database: "none" }],
    [{ database: "C:\\data\\history.db" }, { database: "C:\\data\\history.db" }],
    [
      { database: "postgresql:///burnline?host=/run/postgresql" },
      { database: "postgresql:///burnline?host=/run/postgresql" },
    ],
    [
      { pollSeconds: " 30 ", cacheMegabytes: "64", maxStaleHours: "0.5" },
      { pollSeconds: 30, cacheMegabytes: 64, maxStaleHours: 0.5 },
    ],
    [
      { trustProxy: "true", commits: " Yes", pullRequests: "TRUE", exposeBodies: "false" },
      { trustProxy: true, commits: true, pullRequests: true },
    ],
    [{ offDays: "Friday, SAT" }, { offDays: [5, 6] }],
    [{ offDays: ["Thurs", "fr.", "5"] }, { offDays: ["thu", "fri"] }],
    [{ doneLabels: "in\u00a0review" }, { doneLabels: ["in review"] }],
    [{ offDays: 7 }, { offDays: ["sun"] }],
    [{ offDays: "none" }, { offDays: [] }],
    [
      { holidays: "2026-12-25", doneLabels: " shipped " },
      { holidays: ["2026-12-25"], doneLabels: ["shipped"] },
    ],
    [
      { timeZone: " europe/berlin", unit: "Points" },
      { timeZone: "Europe/Berlin", unit: "points" },
    ],
    [{ sizes: { " Big ": "8" } }, { sizes: { big: 8 } }],
    [{ sizeLabel: "/^size (\\d+)$/i" }, { sizeLabel: "^size (\\d+)$" }],
    [{ sizeLabel: /^size (\d+)$/ }, { sizeLabel: "^size (\\d+)$" }],
    [
      { token: " abc\r\n", webhookSecret: 1234 },
      { token: "abc", webhookSecret: "1234" },
    ],
    [{ token: '"abc"' }, { token: "abc" }],
    [{ tokens: { " ACME": "abc\n" } }, { tokens: { acme: "abc" } }],
    [{ token: "", apiUrl: null, repos: " ", app: undefined, sizes: "", $schema: "./config.schema.json" }, {}],
    [
      { " pollSeconds ": 5, access: " Open" },
      { pollSeconds: 5, access: "open" },
    ],
    [{ apiUrl: " HTTPS://GHE.example.com/api/v3/ " }, { apiUrl: "https://ghe.example.com/api/v3" }],
    [
      { allowedHosts: "B.example.com:8080, https://a.example.com/" },
      { allowedHosts: ["a.example.com", "b.example.com"] },
    ],
    [{ allowedOrigins: "https://Wiki.example.com:443/" }, { allowedOrigins: ["https://wiki.example.com"] }],
    [{ theme: { colors: { offDay: "EEEEEE" } } }, { theme: { colors: { "off-day": "#eeeeee" } } }],
    [{ repos: "acme/app, acme / api\nother/*,acme/APP" }, { repos: ["acme/app", "acme/api", "other/*"] }],
    [{ repos: { name: "acme/app", unsized: "2" } }, { repos: [{ name: "acme/app", unsized: 2 }] }],
    [
      { off_days: [5, 6], size_label: "^s(\\d+)$" },
      { offDays: ["fri", "sat"], sizeLabel: "^s(\\d+)$" },
    ],
    [{ host: "api.github.com", protocol: "https" }, {}],
    [{ host: "ghe.example.com/api/v3" }, { apiUrl: "https://ghe.example.com/api/v3" }],
    [{ host: "127.0.0.1:9000", protocol: "http" }, { apiUrl: "http://127.0.0.1:9000" }],
  ])("reads %j as %j", (typed, clean) => {
    expect(parseConfig(typed)).toEqual(parseConfig(clean));
  });

  it.each([
    "https://github.com/acme/app",
    "https://www.github.com/acme/app/issues?q=is%3Aopen",
    "github.com/acme/app/milestone/3",
    "https://github.com/acme/app.git",
    "https://user:hunter2@github.com/acme/app.git",
    "git@github.com:acme/app.git",
    "git@work-alias:acme/app.git",
    "ssh://git@github.com/acme/app",
    "https://api.github.com/repos/acme/app",
    " acme/app/ ",
  ])("reads the repo %s", (repo) => {
    expect(parseConfig({ repos: [repo] }).repos).toEqual([{ name: "acme/app", view: {} }]);
  });

  it("reads an app's key whose line breaks were lost on the way", () => {
    for (const lineBreak of ["\\n", " ", "\r\n"]) {
      const app = { id: 12, privateKey: privateKey.replaceAll("\n", lineBreak) };
      expect(parseConfig({ app }).app).toEqual({ id: "12", privateKey });
    }
  });

  it("lays a repo's view keys over its owner's, and those over the top level's", () => {
    const repos = [
      { name: "Acme/App", unit: "issues" },
      { name: "acme/*", unit: "points", unsized: 2 },
    ];
    const config = parseConfig({ repos, unsized: 1, timeZone: "Asia/Tokyo" });
    expect(viewFor(config, "acme/app")).toMatchObject({ unit: "issues", unsized: 2, timeZone: "Asia/Tokyo" });
    expect(viewFor(config, "ACME/other")).toMatchObject({ unit: "points", unsized: 2 });
    expect(viewFor(config, "else/app")).toMatchObject({ unit: "auto", unsized: 1 });
  });

  it("finds no token for an owner named like a method of objects", () => {
    expect(parseConfig({ tokens: { acme: "abc" } }).tokens.constructor).toBeUndefined();
  });
});

describe("what is shown of a config", () => {
  const config = parseConfig({
    repos: "acme/app",
    token: "secret-1",
    tokens: { acme: "secret-2" },
    access: { password: "secret-3" },
    webhookSecret: "secret-4",
    redisUrl: "rediss://me:secret%2F5@cache:6380/2?password=secret-6",
  });

  it("lists every secret for the log to hide", () => {
    expect(secretsOf(config)).toEqual([
      "secret-1",
      "secret-2",
      "secret-3",
      "secret-4",
      "secret%2F5",
      "secret/5",
      "secret-6",
    ]);
    expect([config, parseConfig({ access: { password: "a" } })].map(hasCredentials)).toEqual([true, false]);
  });

  it("holds no secret", () => {
    expect(JSON.stringify([publicConfig(config), describeConfig(config)])).not.toMatch(/secret[-%/]/);
    expect(JSON.stringify(publicConfig(config))).not.toContain("cache");
    expect(JSON.stringify(describeConfig(parseConfig({ app: { id: 1, privateKey } })))).not.toContain("PRIVATE");
  });

  it.each([
    ["all", { acme: "a" }, { acme: "(hidden)" }, ["a"]],
    ["url", "redis://me:a@cache/2?password=b", "redis://(hidden)@cache/2?(hidden)", ["a", "a", "b"]],
    ["url", "C:\\data\\100%.db", "C:\\data\\100%.db", []],
    [{ fields: ["key"] }, [{ id: "1", login: { key: "a" } }], [{ id: "1", login: { key: "(hidden)" } }], ["a"]],
    [{ fields: ["key"] }, "open", "open", []],
  ])("hides a key that is secret as %j: %j", (secrecy, value, shown, secrets) => {
    expect([redact(value, secrecy), secretsIn(value, secrecy)]).toEqual([shown, secrets]);
  });

  it("is the same text for configs that mean the same", () => {
    const shown = (input) => JSON.stringify(describeConfig(parseConfig(input)));
    expect(
      shown({
        theme: { logo: "a.png", title: "A" },
        repos: [{ unsized: 1, unit: "issues", name: "ACME/App" }],
        pollSeconds: 60,
        sizes: "XS:1,S:2,small:2,M:3,medium:3,L:5,large:5,XL:8,XXL:13",
      }),
    ).toBe(
      shown({
        repos: [{ name: "acme/app", unit: "issues", unsized: 1 }],
        theme: { title: "A", logo: "a.png", colors: {} },
      }),
    );
  });
});
