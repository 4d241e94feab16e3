import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { errorCode } from "../base/error-code.js";
import { hasCredentials } from "../config/config.js";
import { publicConfig } from "../config/public.js";
import type { Invocation } from "./arguments.js";
import { readConfig } from "./context.js";
import { refusal, UsageError } from "./errors.js";
import { print, printToStderr, sanitize } from "./terminal.js";

const CLIENT = join(dirname(createRequire(import.meta.url).resolve("burnline/package.json")), "dist/client");

/** Lists the assets of the last build. It marks the folder as one whose files a new build may replace. */
const MANIFEST = ".burnline-assets";

export async function run({ operands: [folder, ...repos], flags }: Invocation): Promise<number> {
  if (!folder) throw new UsageError("Name the folder to write the site to: burnline build DIR.");
  const { config, file } = readConfig(flags, repos);
  if (!existsSync(join(CLIENT, "index.html"))) throw refusal("not_built", "The page is not built. Run npm run build.");

  const { timeZone, ...withoutZone } = publicConfig(config);
  try {
    refuseToOverwrite(folder, file);
    writeSite(folder, config.hasTimeZone ? { ...withoutZone, timeZone } : withoutZone);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw refusal(
      "cannot_write",
      `The site cannot be written to ${folder} (${errorCode(error)}). Name a writable folder.`,
    );
  }
  await print(`Wrote the static site to ${sanitize(folder)}\n`);
  if (hasCredentials(config) || (config.access && config.access !== "open")) {
    printToStderr(
      "Credentials and the password were left out: the site is public, and its visitors call GitHub themselves.",
    );
  }
  return 0;
}

function refuseToOverwrite(folder: string, configFile: string | undefined): void {
  const siteConfig = join(folder, "config.json");
  const isOwnConfig = configFile && existsSync(siteConfig) && realpathSync(configFile) === realpathSync(siteConfig);
  const foreign = existsSync(join(folder, MANIFEST))
    ? undefined
    : ["config.json", "index.html"].find((name) => existsSync(join(folder, name)));
  if (isOwnConfig || foreign) {
    const path = isOwnConfig ? `${siteConfig}, which is the config being read` : join(folder, foreign ?? "");
    throw refusal("would_overwrite", `Building here would overwrite ${path}. Name another folder, or move that file.`);
  }
}

function writeSite(folder: string, siteConfig: object): void {
  const manifest = join(folder, MANIFEST);
  const assets = join(folder, "assets");
  mkdirSync(assets, { recursive: true });
  const earlier = existsSync(manifest) ? readFileSync(manifest, "utf8").split("\n") : [];
  for (const name of readdirSync(assets)) if (earlier.includes(name)) rmSync(join(assets, name));

  writeFileSync(manifest, readdirSync(join(CLIENT, "assets")).join("\n"));
  cpSync(CLIENT, folder, { recursive: true, filter: (path) => !path.endsWith(".d.ts") });
  writeFileSync(join(folder, "config.json"), `${JSON.stringify(siteConfig, null, 2)}\n`);
  // GitHub Pages would otherwise pass the site through Jekyll.
  writeFileSync(join(folder, ".nojekyll"), "");
}
