import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../server/config/load.js";
import { checkOutbound } from "../../../server/config/outbound.js";
import { faultsOf, scratchFolder } from "./support.js";

const { save } = scratchFolder();
const load = (content) =>
  loadConfig({ file: save(typeof content === "string" ? content : JSON.stringify(content)), env: {} });
const digestOf = (plan) => ({
  repos: ["acme/*"],
  projects: ["acme/5"],
  digests: [{ plan, schedule: "0 9 * * 1-5", url: "https://hooks.slack.com/services/a/b" }],
});

describe("a refusal's hint fits its cause", () => {
  it.each([
    ['{ "pollSeconds": 060 }', /plain digits/],
    ['{ "pollSeconds": 60s }', /plain digits/],
    ['{ "unsized": 1,5 }', /plain digits/],
    ['{ "unsized": 1, kind: "sprint" }', /double quotes \("\)/],
    ['{ "repos": ["a/b" }', /bracket does not match/],
    ['{ "repos": ["a/b"]] }', /bracket does not match/],
    ['{ "kind" = "sprint" }', /colon .* in place of the =/],
    ['{ "kind": "sprint"; }', /in place of the semicolon/],
    [String.raw`{ "database": "C:\temp\new.db" }`, /each backslash of a Windows path twice/],
    [{ database: true }, /path of a SQLite file/],
    [{ clientSecret: "x" }, /write "access": \{ "github"/],
    [{ iteration: "x" }, /--iteration/],
    [{ access: { password: "x", secret: "y" } }, /access\.secret cannot be set here\. Move it to the top level/],
    [{ repos: [{ name: "a/b", pollSeconds: 5 }] }, /Move it to the top level/],
    [{ access: { github: { clientId: "x", secret: "y" } } }, /Did you mean clientSecret/],
    [{ repos: [{ name: "a/b", doneStatuses: ["Done"] }] }, /For a repository, use doneLabels/],
    [{ projects: ["acme/app"] }, /A repository goes under "repos"/],
    [{ projects: true }, /list of projects/],
    [{ repos: true }, /list of names/],
    [{ shareLinks: { days: 3 } }, /Use true or false/],
    [{ pollSeconds: 0 }, /from 1 to 86400\.$/],
    [{ dropLabels: true }, /Name the labels/],
    [{ holidays: ["2026-12-24 - 2026-12-31"] }, /Did you mean 2026-12-24\.\.2026-12-31\?/],
    [{ offDays: "sat-sun" }, /List each day/],
    [{ secret: "$BURNLINE_COOKIE_SECRET" }, /not expanded/],
  ])("%j", (content, hint) => {
    expect(faultsOf(() => checkOutbound(load(content).config))[0]).toMatch(hint);
  });
});

it("takes a pasted URL as a digest's plan", () => {
  const planOf = (url) => load(digestOf(url)).config.digests[0]?.plan;
  expect(planOf("https://github.com/orgs/acme/projects/5/views/1")).toBe("projects/acme/5");
  expect(planOf("https://github.com/acme/app")).toBe("acme/app");
});

it("warns of a password that is a variable's name, and of no other", () => {
  expect(load({ access: { password: "$PASSWORD" } }).warnings).toEqual([
    expect.stringMatching(/looks like a variable/),
  ]);
  expect(load({ access: { password: "$3cr3t-Word" } }).warnings).toEqual([]);
});
