import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { optionTypes } from "../../../scripts/option-types.js";
import { keyLayers, misspeltVariables, proxySettings } from "../../../server/config/environment.js";
import { loadConfig } from "../../../server/config/load.js";
import { jsonSchema } from "../../../server/config/schema.js";
import { VIEW_KEY_NAMES } from "../../../server/config/view-keys.js";
import { VIEW_KEYS } from "../../../shared/view/resolve.js";
import { QUERY_ONLY_KEYS } from "../../../shared/view/view.js";
import { faultsOf, makePrivateKey, scratchFolder } from "./support.js";

const { folder, save } = scratchFolder();
const load = (content, env = {}, repos: string[] = []) => loadConfig({ file: save(content), env, repos }).config;

describe("a config file as editors save it", () => {
  const clean = '{\n  "repos": ["acme/app"],\n  "theme": { "title": "Café – €5" }\n}\n';
  const utf16 = (text: string) => Buffer.from(text, "utf16le");

  it.each(
    Object.entries({
      "UTF-8": clean,
      "UTF-8 with a byte-order mark": `\ufeff${clean}`,
      "UTF-16LE": utf16(`\ufeff${clean}`),
      "UTF-16BE": utf16(`\ufeff${clean}`).swap16(),
      "UTF-16LE without a mark": utf16(clean),
      "UTF-16BE without a mark": utf16(clean).swap16(),
      "Windows-1252": Buffer.from(clean.replace("–", "\x96").replace("€", "\x80"), "latin1"),
      "UTF-8 with a stray byte": Buffer.concat([Buffer.from(clean), Buffer.from("// \xe9", "latin1")]),
      CRLF: clean.replaceAll("\n", "\r\n"),
      comments: `// "ours"\n${clean.replace(",", ", /* a\nb */ // it's")}`,
      "trailing commas": clean.replace('"]', '",]').replace("}\n}", "},\n}"),
      "no-break spaces": clean.replaceAll("  ", "\u00a0\u00a0"),
    }),
  )("reads %s", (_, content) => {
    expect(load(content)).toMatchObject({ repos: [{ name: "acme/app" }], theme: { title: "Café – €5" } });
  });

  it.each([
    ['{\n"token": hunter2\n}', /line 2, column 10 .*double quotes/],
    ["{ 'token': 'hunter2' }", /line 1, column 3 .*double quotes/],
    ['{\r\n"token": "hunter2\r\n}', /line 2, .*closing quote/],
    ['{ "token": "hunter2" "a": 1 }', /comma is missing/],
    ['{ "sizeLabel": "(\\d+)", "token": "hunter2" }', /backslash/],
    ['{ "token": "hunter2"', /closing }/],
    ['```json\n{ "token": "hunter2" }\n```', /line 1, column 1 .*Markdown code fence/],
    ['{ "token": "hunter2" }\n```', /line 2, column 1 .*Markdown code fence/],
    ['{ "pollSeconds": NaN }', /no NaN or Infinity/],
    ['{ "pollSeconds": Infinity }', /no NaN or Infinity/],
    ['{ "pollSeconds": -Infinity }', /no NaN or Infinity/],
    ['{ "commits": True }', /true, false and null, in lower case/],
    ["// hunter2\n", /is empty/],
    ["hunter2", /line 1, column 1/],
    ['"hunter2"', /one object/],
    ['{ "token": "hunter2",\n"token": "hunter22" }', /token is given twice, on line 1 and line 2/],
    ['{ "__proto__": { "token": "hunter2" } }', /__proto__ is not a known key/],
    [`{ "repos": ${"[".repeat(20_000)}`, /nested too deeply/],
  ])("says where a broken file is wrong, and quotes none of it (%#)", (content, message) => {
    const faults = faultsOf(() => load(content));
    expect(faults[0]).toMatch(message);
    expect(faults.join()).not.toContain("hunter2");
  });

  it("warns of a code page that is not Windows-1252", () => {
    const warnings = (title) =>
      loadConfig({ file: save(Buffer.from(`{"theme":{"title":"${title}"}}`, "latin1")), env: {} }).warnings;
    expect(warnings("\xd0\xe5\xeb\xe8\xe7")).toEqual([expect.stringMatching(/save it as UTF-8/)]);
    expect(warnings("Gr\xf6\xdfe")).toEqual([]);
  });

  it("warns of a colour that nothing uses", () => {
    const file = save('{ "theme": { "colors": { "acent": "red", "offDay": "red", "background": "red" } } }');
    expect(loadConfig({ file, env: {} }).warnings).toEqual([expect.stringMatching(/acent .* Did you mean accent\?/)]);
  });

  it("names a file that is missing or a folder", () => {
    expect(faultsOf(() => loadConfig({ file: "nope.json", env: {} }))[0]).toMatch(/^nope.json: There is no such file/);
    expect(faultsOf(() => loadConfig({ env: { BURNLINE_CONFIG: folder } }))[0]).toMatch(/is a folder/);
  });

  it("finds an app's key beside the file", () => {
    const privateKey = makePrivateKey();
    save(privateKey, "app.pem");
    expect(load('{ "app": { "id": 7, "privateKeyFile": "app.pem" } }').app).toEqual({ id: "7", privateKey });
  });
});

describe("the environment", () => {
  const file = JSON.stringify({
    repos: [{ name: "a/file", unsized: 3 }],
    token: "file",
    host: "file.example.com",
    pollSeconds: 5,
    unsized: 1,
  });

  it("beats the file, and is beaten by the command line", () => {
    const env = {
      BURNLINE_CONFIG_JSON: '{ "pollSeconds": 7, "token": "json" }',
      BURNLINE_REPOS: "a/env, b/env",
      GITHUB_TOKEN: "env\n",
      GITHUB_API_URL: "https://env.example.com",
      BURNLINE_PASSWORD: "word",
      BURNLINE_WEBHOOK_SECRET: "hook",
      REDIS_URL: "redis://cache",
    };
    expect(load(file, env)).toMatchObject({
      repos: [{ name: "a/env" }, { name: "b/env" }],
      token: "env",
      apiUrl: "https://env.example.com",
      access: { password: "word" },
      webhookSecret: "hook",
      redisUrl: "redis://cache",
      pollSeconds: 7,
      view: { unsized: 1 },
    });
    expect(load(file, env, ["A/file"]).repos).toEqual([{ name: "A/file", view: { unsized: 3 } }]);
  });

  it("is ignored where it is empty", () => {
    const env = {
      GITHUB_TOKEN: "",
      GITHUB_TOKEN_FILE: "",
      BURNLINE_REPOS: " ",
      BURNLINE_PASSWORD: "",
      BURNLINE_CONFIG_JSON: "",
    };
    expect(load(file, env)).toEqual(load(file));
  });

  it("loses the quotes that an env file leaves, except around a password", () => {
    const env = {
      BURNLINE_REPOS: '"a/b,c/d"',
      BURNLINE_CONFIG_JSON: `'{"pollSeconds":5}'`,
      REDIS_URL: '""',
      BURNLINE_PASSWORD: '"word"',
    };
    expect(load("{}", env)).toMatchObject({
      repos: [{ name: "a/b" }, { name: "c/d" }],
      pollSeconds: 5,
      redisUrl: null,
      access: { password: '"word"' },
    });
  });

  it("leaves a list as the file has it when it gives empty text, and empties it with []", () => {
    const offDays = (given) =>
      load('{ "offDays": "fri" }', { BURNLINE_CONFIG_JSON: JSON.stringify({ offDays: given }) }).view.offDays;
    expect([offDays(""), offDays([]), offDays("none")]).toEqual([[5], [], []]);
    const hosts = (given) =>
      load('{ "allowedHosts": "a" }', { BURNLINE_CONFIG_JSON: JSON.stringify({ allowedHosts: given }) }).allowedHosts;
    expect([hosts(""), hosts([])]).toEqual([["a"], []]);
  });

  it("joins variables that set different fields of one key", () => {
    const variables = { WORD: { field: "password" }, ID: { field: "login.id" }, KEY: { field: "login.key" } };
    expect(keyLayers({ WORD: "a", ID: "b", KEY: "c" }, "access", variables)).toEqual([
      { source: "WORD, ID and KEY", keys: { access: { password: "a", login: { id: "b", key: "c" } } } },
    ]);
  });

  it("warns of a variable that was guessed from another's name or from a key", () => {
    expect(misspeltVariables({ BURNLINE_TOKEN: "x", BURNLINE_PORT: "80", BURNLINE_TIME_ZONE: "UTC" })).toEqual(
      [/mean GITHUB_TOKEN\?/, /mean PORT\?/, /Set "timeZone" in/].map((fix) => expect.stringMatching(fix)),
    );
  });

  it("gives secrets in files", () => {
    const env = {
      GITHUB_TOKEN_FILE: save(Buffer.from("\ufeffabc\r\n", "utf16le")),
      BURNLINE_PASSWORD_FILE: save("two words\n"),
    };
    expect(load("{}", env)).toMatchObject({ token: "abc", access: { password: "two words" } });
  });

  it("has its faults listed with the file's, each under its source", () => {
    const env = {
      BURNLINE_CONFIG_JSON: "{ hunter2",
      GITHUB_TOKEN: "a",
      GITHUB_TOKEN_FILE: save("b"),
      BURNLINE_PASSWORD_FILE: save("\n"),
      REDIS_URL_FILE: "hunter2",
    };
    const faults = faultsOf(() => load('{ "unit": "x" }', env));
    expect(faults).toEqual(
      [
        /json: unit/,
        /^BURNLINE_CONFIG_JSON: line 1/,
        /^GITHUB_TOKEN_FILE: .* set too/,
        /^BURNLINE_PASSWORD_FILE: .* empty/,
        /^REDIS_URL_FILE: .* no such/,
      ].map((message) => expect.stringMatching(message)),
    );
    expect(faults.join()).not.toContain("hunter2");
  });

  it("warns of a misspelt variable, but not of those that Kubernetes makes", () => {
    const env = { BURNLINE_PASWORD: "x", BURNLINE_REPOS: "a/b", BURNLINE_PORT: "tcp://x", BURNLINE_SERVICE_HOST: "x" };
    expect(misspeltVariables(env)).toEqual([
      "BURNLINE_PASWORD is not a known variable. Did you mean BURNLINE_PASSWORD?",
    ]);
  });

  it("has a proxy that cannot be read named, but not quoted", () => {
    expect(faultsOf(() => proxySettings({ HTTPS_PROXY: "http://me:hunter2@[bad" }))).toEqual([
      "HTTPS_PROXY is not valid. Write http://HOST:PORT, with any password URL-encoded.",
    ]);
  });

  it("names a proxy in either letter case, with or without a scheme", () => {
    expect(proxySettings({ https_proxy: "proxy:3128", HTTP_PROXY: "", NO_PROXY: ".corp" })).toEqual({
      httpsProxy: "http://proxy:3128",
      noProxy: ".corp",
    });
  });
});

describe("the files that are shipped", () => {
  it("has a config.schema.json and option types that are current (npm run schema writes them)", () => {
    expect(JSON.parse(readFileSync("config.schema.json", "utf8"))).toEqual(jsonSchema());
    expect(readFileSync("server/config/options.ts", "utf8")).toBe(optionTypes());
  });

  it("has an entry in view-keys.ts for every view key that is not only for queries", () => {
    expect(VIEW_KEY_NAMES.toSorted()).toEqual(VIEW_KEYS.filter((key) => !QUERY_ONLY_KEYS.includes(key)).sort());
  });

  it("has a config.example.json that loads", () => {
    expect(loadConfig({ file: "config.example.json", env: {} }).config.repos).toHaveLength(2);
  });

  it("documents every key, in the types and in the manual", () => {
    const types = ["server/config/options.ts", "shared/view/view.ts"].map((path) => readFileSync(path, "utf8")).join();
    const manual = readFileSync("docs/configuration.md", "utf8");
    for (const [key, { deprecated }] of Object.entries(jsonSchema().properties)) {
      if (deprecated || key === "$schema") continue;
      expect(types).toContain(`*/\n  readonly ${key}?:`);
      expect(manual).toContain(`\`${key}\``);
    }
  });
});
