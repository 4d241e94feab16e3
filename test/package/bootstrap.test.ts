import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../server/config/support.js";

const { folder } = scratchFolder();

/** A project with the real bootstrap, whose npm and build only note that they ran. */
function freshClone() {
  const root = mkdtempSync(join(folder, "clone-"));
  const write = (path: string, text: string) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text, { mode: 0o755 });
  };
  const lock = (version: string) =>
    write("package-lock.json", JSON.stringify({ packages: { "": {}, "node_modules/tsx": { version } } }));
  for (const name of ["client", "server", "shared"]) write(`${name}/a.ts`, "");
  write("package.json", '{ "type": "module" }');
  lock("1.0.0");
  write("scripts/build.ts", "");
  write("tool/package.json", '{ "version": "1.0.0" }');
  write(
    "tool/index.js",
    'const fs = require("fs"); fs.mkdirSync("dist", { recursive: true }); fs.appendFileSync("log", "build "); process.exit(fs.existsSync("broken") ? 1 : 0);',
  );
  write(
    "bin/npm",
    "#!/bin/sh\nprintf 'install ' >> log; echo $* > arguments; mkdir -p node_modules/tsx; cp tool/* node_modules/tsx\n",
  );
  cpSync("scripts/bootstrap.js", join(root, "scripts/bootstrap.js"));

  function run(...args: string[]) {
    write("log", "");
    const env = { PATH: join(root, "bin") + delimiter + process.env.PATH };
    const { status } = spawnSync(process.execPath, ["scripts/bootstrap.js", ...args], { cwd: root, env });
    return `${readFileSync(join(root, "log"), "utf8")}${status}`;
  }
  return { root, write, lock, run };
}

describe.skipIf(process.platform === "win32")("what npm start and npm test do first", () => {
  it("installs and builds only what is missing or out of date", () => {
    const { write, lock, run } = freshClone();
    expect([run(), run()]).toEqual(["install build 0", "0"]);
    write("shared/a.ts", "changed");
    expect([run(), run("--prepare"), run("--rebuild")]).toEqual(["build 0", "0", "build 0"]);
    lock("2.0.0");
    expect(run()).toBe("install build 0");
  });

  it("lets an install's errors show under npm start -s", () => {
    const { root, run } = freshClone();
    run();
    expect(readFileSync(join(root, "arguments"), "utf8")).toMatch(/^ci .*--loglevel=warn/);
  });

  it("does not take a failed build for a current one", () => {
    const { write, run } = freshClone();
    write("broken", "");
    expect([run(), run()]).toEqual(["install build 1", "build 1"]);
  });

  it("leaves a linked node_modules alone", () => {
    const { root, lock, run } = freshClone();
    run();
    renameSync(join(root, "node_modules"), join(root, "elsewhere"));
    symlinkSync("elsewhere", join(root, "node_modules"));
    lock("2.0.0");
    expect(run()).toBe("build 0");
  });
});
