import type { Environment } from "../config/environment.js";
import { printToStderr } from "./terminal.js";

/** In a clone there is no `burnline` on the path, so advice must name `npm start`. */
export const isNpmStart = (env: Environment): boolean =>
  env.npm_lifecycle_event === "start" && env.npm_package_name === "burnline";

/** npm prints the script's name on standard output, which spoils JSON, CSV or SVG that is piped or saved. */
export function warnOfNpmBanner(env: Environment): void {
  if (!isNpmStart(env) || env.npm_config_loglevel === "silent" || process.stdout.isTTY) return;
  printToStderr(
    "burnline: npm may have put lines of its own at the top of this output. To leave them out, run npm start -s -- …",
  );
}
