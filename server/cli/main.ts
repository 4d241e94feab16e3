#!/usr/bin/env node
import { createRequire } from "node:module";
import { BurnlineError } from "../../shared/errors.js";
import { errorCode } from "../base/error-code.js";
import { HIDDEN, SECRET_SHAPE } from "../config/faults.js";
import { type Invocation, readArguments } from "./arguments.js";
import type { CommandName } from "./commands.js";
import { UsageError } from "./errors.js";
import { helpText } from "./help.js";
import { isNpmStart } from "./npm.js";
import { exitOnSignals } from "./signals.js";
import { print, printToStderr } from "./terminal.js";

/** Loaded on demand, so that no command waits for another's libraries. Each gives its exit status. */
const RUNNERS: Record<CommandName, () => Promise<{ run(invocation: Invocation): Promise<number> }>> = {
  serve: () => import("./serve.js"),
  report: () => import("./report.js"),
  digest: () => import("./digest.js"),
  backtest: () => import("./backtest-command.js"),
  check: () => import("./check.js"),
  build: () => import("./build.js"),
  forget: () => import("./forget.js"),
};

async function main(): Promise<number> {
  const invocation = readArguments(process.argv.slice(2), { isNpmStart: isNpmStart(process.env) });
  if (invocation.flags.help === "true") await print(helpText(invocation.command));
  else if (invocation.flags.version === "true") await print(`${version()}\n`);
  else return (await RUNNERS[invocation.command ?? "serve"]()).run(invocation);
  return 0;
}

function version(): string {
  return createRequire(import.meta.url)("burnline/package.json").version;
}

function explain(error: unknown): number {
  const message = error instanceof Error ? error.message : String(error);
  const unexpected = `Something unexpected went wrong: ${message.replace(new RegExp(SECRET_SHAPE, "gis"), HIDDEN)}`;
  printToStderr(`burnline: ${error instanceof BurnlineError ? message : unexpected}`);
  return error instanceof UsageError ? 2 : 1;
}

exitOnSignals();
process.on("uncaughtException", (error) => process.exit(explain(error)));
// A reader such as `head` may stop early, which is no fault.
process.stdout.on("error", (error) => {
  if (errorCode(error) !== "EPIPE") process.exit(explain(error));
});
process.stderr.on("error", () => {});

const status = await main().catch(explain);
process.stderr.write("", () => process.exit(status));
