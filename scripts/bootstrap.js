// Installs and builds what is missing or out of date. Plain JavaScript, as it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, lstatSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SOURCE_FOLDERS = ["client", "server", "shared", "scripts"];
const SOURCE_FILES = ["package.json", "package-lock.json", "tsconfig.json", "tsconfig.build.json"];
const STAMP = join(ROOT, "dist/.sources");

/** @param {string} path */
function readIfPresent(path) {
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

/** @param {string} task @param {string} command @param {string[]} args */
function run(task, command, args) {
  process.stderr.write(`${task}…\n`);
  // Standard output belongs to what runs next, which may be piped. On Windows, npm is a batch file.
  const shell = command === "npm" && process.platform === "win32";
  if (spawnSync(command, args, { cwd: ROOT, stdio: ["ignore", 2, 2], shell }).status === 0) return;
  process.stderr.write(`${task} failed: see above.\n`);
  process.exit(1);
}

function isInstalled() {
  // A linked folder is somebody else's to manage, and `npm ci` would empty it.
  if (lstatSync(join(ROOT, "node_modules"), { throwIfNoEntry: false })?.isSymbolicLink()) return true;
  /** @type {{ packages: Record<string, { version: string; optional?: boolean }> }} */
  const { packages } = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
  return Object.entries(packages).every(
    ([folder, { version, optional }]) =>
      !folder || optional || JSON.parse(readIfPresent(join(ROOT, folder, "package.json")) ?? "{}").version === version,
  );
}

/** Contents, not times, say whether a build is current: switching branches and copying a folder both change times. */
function hashSources() {
  const inFolders = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((path) => join(folder, path)),
  );
  const hash = createHash("sha256");
  for (const path of [...SOURCE_FILES, ...inFolders.sort()]) {
    const file = join(ROOT, path);
    if (statSync(file, { throwIfNoEntry: false })?.isFile()) hash.update(path).update(readFileSync(file));
  }
  return hash.digest("hex");
}

const mode = process.argv[1] === fileURLToPath(import.meta.url) ? process.argv[2] : undefined;
const sources = hashSources();
const mustBuild = mode === "--rebuild" || readIfPresent(STAMP) !== sources;
// `prepare` also runs at the end of every install, whose choices it must not undo.
const hasTools = existsSync(join(ROOT, "node_modules/tsx"));
const mustInstall = mode === "--prepare" ? mustBuild && !hasTools : !isInstalled();

if (mode === "--prepare" && mustInstall && process.env.npm_config_omit?.includes("dev")) {
  process.stderr.write("Burnline was not built, as the build tools were left out. Run `npm run build`.\n");
} else {
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  // These undo settings inherited from an outer `npm install -g`, `npm pack --dry-run` or `npm start -s`.
  flags.push("--no-global", "--no-dry-run", "--loglevel=warn");
  if (mustInstall) run("Installing dependencies", "npm", ["ci", ...flags]);
  if (mustBuild) {
    run("Building", process.execPath, ["--import", "tsx", "scripts/build.ts"]);
    writeFileSync(STAMP, sources);
  }
}
