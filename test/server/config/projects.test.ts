import { describe, expect, it } from "vitest";
import { Allowlist } from "../../../server/access/allowlist.js";
import { parseConfig, viewFor } from "../../../server/config/config.js";
import { loadConfig } from "../../../server/config/load.js";
import { publicConfig } from "../../../server/config/public.js";

const names = (entries) => entries.map(({ name }) => name);

describe("projects in a config", () => {
  it.each([
    "acme/5",
    " acme / 5 ",
    "projects/acme/5",
    "github.com/orgs/acme/projects/5",
    "https://github.com/orgs/acme/projects/5/",
    "https://github.com/users/acme/projects/5?pane=info",
    "https://github.com/orgs/acme/projects/5/views/2?filterQuery=status%3ATodo%2CDone",
    { name: "acme/5" },
  ])("reads %j, alone or in a list", (entry) => {
    const expected = [{ name: "projects/acme/5", view: {}, settings: {} }];
    expect([entry, [entry]].map((projects) => parseConfig({ projects }).projects)).toEqual([expected, expected]);
  });

  it.each([
    [{ projects: "acme/app" }, /projects cannot be "acme\/app". Write owner\/5/],
    [{ projects: "acme/*" }, /Write owner\/5/],
    [{ projects: "acme/0" }, /Write owner\/5/],
    [{ projects: [{ sizeField: "Points" }] }, /projects\[0\] has no name/],
    [{ projects: [{ name: "acme/5", sizefield: "Points" }] }, /Did you mean sizeField/],
    [{ projects: "https://ghe.example.com/orgs/acme/projects/5" }, /set apiUrl to https:\/\/ghe.example.com\/api\/v3/],
    [{ projects: ["A", "B"].map((sizeField) => ({ name: "acme/5", sizeField })) }, /twice, with settings that differ/],
    [{ repos: "https://github.com/orgs/acme/projects/5" }, /That is a project. List it under "projects"/],
    [{ doneStatuses: ["Shipped"] }, /It goes in an entry/],
  ])("refuses %j", (keys, message) => {
    expect(() => parseConfig(keys)).toThrow(message);
  });

  it("gives a project its own view keys, and not those of repos whose owner is called projects", () => {
    const config = parseConfig({
      repos: [{ name: "projects/*", unsized: 9 }],
      projects: [{ name: "acme/5", unit: "issues", doneStatuses: "Done, In review", sizeField: " Points" }],
    });
    expect(viewFor(config, "projects/ACME/5")).toMatchObject({ unit: "issues", unsized: 0 });
    expect(publicConfig(config).projects).toEqual([
      { name: "acme/5", unit: "issues", doneStatuses: ["Done", "In review"], sizeField: "Points" },
    ]);
  });

  it("takes both lists from the command line, where owner/5 is a repo, and keeps a project's keys", () => {
    const BURNLINE_CONFIG_JSON = JSON.stringify({ repos: "a/b", projects: [{ name: "acme/5", sizeField: "Cost" }] });
    const load = (...repos) =>
      loadConfig({ env: { BURNLINE_CONFIG_JSON, BURNLINE_PROJECTS: "acme/5,acme/6" }, repos }).config;
    expect(names(load().projects)).toEqual(["projects/acme/5", "projects/acme/6"]);
    expect(load("acme/5")).toMatchObject({ repos: [{ name: "acme/5" }], projects: [] });
    expect(load("https://github.com/orgs/acme/projects/5/views/1?a=b,c")).toMatchObject({
      repos: [],
      projects: [{ name: "projects/acme/5", settings: { sizeField: "Cost" } }],
    });
  });

  it("is an allowlist apart from that of repos", () => {
    const allowlist = new Allowlist(parseConfig({ repos: "projects/*,acme/6", projects: "Acme/5" }));
    const asked = ["projects/acme/5", "projects/acme/6", "acme/5", "projects/acme"];
    expect(asked.map((name) => allowlist.find(name)?.name)).toEqual([
      "projects/Acme/5",
      undefined,
      undefined,
      "projects/acme",
    ]);
  });
});
