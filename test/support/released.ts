import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const COMMIT = "4a97a52fb356aece29aa3a4e74d440703efd507f";
const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const BUILD = join(ROOT, "node_modules/.cache", `burnline-${COMMIT.slice(0, 7)}`);

/**
 * The folder of the released commit, built and with the dependencies of its own lockfile, so that its
 * `dist/server/cli/main.js` runs. The first call builds it. Undefined where git history lacks the commit.
 */
export function releasedBuild(): string | undefined {
  if (existsSync(BUILD)) return BUILD;
  if (spawnSync("git", ["cat-file", "-e", `${COMMIT}^{commit}`], { cwd: ROOT }).status !== 0) {
    const fix = "Use a full git clone, or run `git fetch --unshallow`.";
    process.stderr.write(`Skipping what needs the released commit ${COMMIT.slice(0, 7)}. ${fix}\n`);
    return undefined;
  }
  // Each caller builds in a folder of its own and then renames it, so that nobody sees half a build.
  mkdirSync(dirname(BUILD), { recursive: true });
  const folder = mkdtempSync(`${BUILD}-`);
  try {
    buildIn(folder);
    renameSync(folder, BUILD);
  } catch (error) {
    const anotherCallerFinished = existsSync(BUILD);
    if (!anotherCallerFinished) throw error;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return BUILD;
}

function buildIn(folder: string): void {
  const archive = execFileSync("git", ["archive", COMMIT], { cwd: ROOT, maxBuffer: 2 ** 27 });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  // Under `npm test`, these would tell the inner npm to install into this project.
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name));
  const env = { ...Object.fromEntries(inherited), npm_config_prefer_offline: "true" };
  execFileSync(process.execPath, ["scripts/bootstrap.js"], { cwd: folder, env, stdio: "pipe" });
}
