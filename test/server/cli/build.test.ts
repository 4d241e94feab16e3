import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../config/support.js";
import { runCommand } from "./support.js";

const { folder: cwd, save } = scratchFolder();
const home = scratchFolder();
const read = (path: string) => readFileSync(join(cwd, path), "utf8");

describe("burnline build", () => {
  it("writes the page and a config without secrets, which leaves the zone to the viewer", async () => {
    const config = save(
      JSON.stringify({
        repos: "acme/app",
        token: "hunter2",
        access: { password: "hunter2" },
        theme: { title: "Acme" },
      }),
    );
    const { status, stderr } = await runCommand(["build", "out/site", "--config", config], {
      cwd,
      env: { REDIS_URL: "redis://hunter2" },
    });
    expect([status, stderr]).toEqual([0, expect.stringMatching(/left out/)]);

    const site = JSON.parse(read("out/site/config.json"));
    expect(site).toMatchObject({ repos: ["acme/app"], theme: { title: "Acme" }, apiUrl: "https://api.github.com" });
    expect(Object.keys(site)).not.toContain("timeZone");
    expect(Object.keys(site)).not.toContain("serverUrl");
    const assets = read("out/site/index.html").match(/assets\/[\w.-]+/g);
    expect(assets.map((path) => existsSync(join(cwd, "out/site", path)))).not.toContain(false);
    for (const name of readdirSync(join(cwd, "out/site"), { recursive: true }).filter((name) => name.includes("."))) {
      expect(read(`out/site/${name}`)).not.toContain("hunter2");
    }
  });

  it("replaces an earlier build, and keeps files that are not its own", async () => {
    await runCommand(["build", "again"], { cwd });
    for (const name of ["old.js", "logo.png"]) writeFileSync(join(cwd, "again/assets", name), "");
    appendFileSync(join(cwd, "again/.burnline-assets"), "\nold.js");
    await runCommand(["build", "again", "acme/app"], { cwd, env: { BURNLINE_CONFIG_JSON: '{"timeZone":"UTC"}' } });
    expect(JSON.parse(read("again/config.json"))).toMatchObject({ repos: ["acme/app"], timeZone: "UTC" });
    expect(["old.js", "logo.png"].map((name) => existsSync(join(cwd, "again/assets", name)))).toEqual([false, true]);
  });

  it("never overwrites the user's config.json", async () => {
    const file = home.save('{ "token": "keep-me" }', "config.json");
    for (const from of [home.folder, cwd]) {
      expect(await runCommand(["build", home.folder], { cwd: from })).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/overwrite/),
      });
    }
    expect(readFileSync(file, "utf8")).toContain("keep-me");
  });

  it("explains a folder that is missing from the line or cannot be made", async () => {
    expect((await runCommand(["build"], { cwd })).stderr).toMatch(/burnline build DIR/);
    expect((await runCommand(["build", save("a file")], { cwd })).stderr).toMatch(/cannot be written/);
  });
});
