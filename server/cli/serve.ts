import { setTimeout as sleep } from "node:timers/promises";
import { isAllInterfaces } from "../base/listen-address.js";
import { createLogger } from "../base/log.js";
import { secretsOf } from "../config/config.js";
import { listen } from "../standalone.js";
import { explainListenFailure, readAddress, refuseUnguarded } from "./address.js";
import type { Invocation } from "./arguments.js";
import { openContext, readConfig } from "./context.js";
import { findDatabase, openDatabase } from "./database.js";
import { refusal } from "./errors.js";
import { isNpmStart } from "./npm.js";
import { stopSignal } from "./signals.js";
import { print, printToStderr } from "./terminal.js";

/** Less than the ten seconds after which Docker kills a container. */
const STOP_LIMIT_MS = 8000;

const NO_REPOS =
  "There are no repos to serve. Name them on the command line (burnline owner/repo), in BURNLINE_REPOS, " +
  'or under "repos" in the config. A project\'s URL works on the command line too. To see the demo instead, run burnline --demo.';

export async function run({ operands, flags }: Invocation): Promise<number> {
  const loaded = readConfig(flags, operands);
  const address = await readAddress(flags, process.env);
  const fallsBackOnDemo = loaded.isUnconfigured && flags.replay === undefined && flags.demo === undefined;
  const source = await openContext(loaded.config, fallsBackOnDemo ? { demo: "true" } : flags, operands);
  const { config, now, page, proxy, earlierRecord } = source;
  try {
    if (config.repos.length + config.projects.length === 0) throw refusal("no_repos", NO_REPOS);
    // The demo's token opens only made-up data.
    if (!fallsBackOnDemo && flags.demo !== "true") refuseUnguarded(config, address);

    const stopped = stopSignal();
    const logger = createLogger(secretsOf(config));
    const database = await openDatabase(config, { isServing: true });
    const databaseFailed = !database && findDatabase(config, { isServing: true }) !== null;
    const runtime = { logger, now, page, proxy, earlierRecord, connection: database?.connection, databaseFailed };
    const server = await listen({ ...config, database: database?.address ?? "none" }, runtime, address).catch(
      (error: unknown) => {
        throw explainListenFailure(error, address);
      },
    );
    const host = server.address.address;
    const everywhere = isAllInterfaces(host) ? ` (listening on all addresses, ${host})` : "";
    await print(`Burnline is at ${server.url}${everywhere}\n`);
    printToStderr(
      page.notice ?? `It serves ${[...config.repos, ...config.projects].map(({ name }) => name).join(", ")}.`,
    );
    const command = isNpmStart(process.env) ? "npm start --" : "burnline";
    if (fallsBackOnDemo)
      printToStderr(`For your own repository, name it (${command} owner/repo), or see ${command} --help.`);

    await stopped;
    await Promise.race([server.close(), sleep(STOP_LIMIT_MS)]);
    return 0;
  } finally {
    await source.close();
  }
}
