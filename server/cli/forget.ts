import { existsSync } from "node:fs";
import { parseProjectAddress } from "../../shared/github/project-address.js";
import { spellProjectName } from "../../shared/github/project-name.js";
import { parseRepoAddress } from "../../shared/github/repo-address.js";
import { Clock, systemTime } from "../base/clock.js";
import { RedisCluster } from "../cluster/redis.js";
import type { Config } from "../config/config.js";
import { isPostgresUrl } from "../config/database.js";
import { listed } from "../config/faults.js";
import { redact } from "../config/secrets.js";
import { connect } from "../database/database.js";
import { eraseDigests } from "../database/digests.js";
import { eraseHistory, findByName } from "../database/histories.js";
import { deleteLinks } from "../database/links.js";
import { eraseOverviewRows } from "../database/overview.js";
import { GitHubClient } from "../github/client.js";
import type { Invocation } from "./arguments.js";
import { readConfig } from "./context.js";
import { findDatabase } from "./database.js";
import { refusal, UsageError } from "./errors.js";
import { print } from "./terminal.js";

export async function run({ operands, flags }: Invocation): Promise<number> {
  const [typed = ""] = operands.map((operand) => operand.trim());
  const project = parseProjectAddress(typed);
  const repo = parseRepoAddress(typed);
  const name = (project ? spellProjectName(project) : repo?.name && `${repo.owner}/${repo.name}`)?.toLowerCase();
  if (!name || operands.length > 1) {
    throw new UsageError("Name one repository or project: burnline forget owner/repo, or projects/owner/5.");
  }
  const { config } = readConfig(flags, []);
  // The default file may be from before Redis was set up.
  const address = findDatabase({ ...config, redisUrl: null });
  if (!address && !config.redisUrl) {
    const fix = "Run this in the folder that the server runs in, or set BURNLINE_DATABASE.";
    throw refusal("no_database", `There is no database here, so nothing was erased. ${fix}`);
  }
  if (config.redisUrl) await eraseFromRedis(config, name);
  if (address) await eraseFromDatabase(address, new URL(config.apiUrl).host, name);
  return 0;
}

async function eraseFromDatabase(address: string, host: string, name: string): Promise<void> {
  const shown = redact(address, "url");
  if (!isPostgresUrl(address) && !existsSync(address)) {
    throw refusal("no_database", `There is no file ${shown}, so nothing was erased. Check the database setting.`);
  }
  // A repo that only used to have this name must not lose its past with it.
  const isNamed = (history: { host: string; name: string }): boolean => history.host === host && history.name === name;
  const connection = await connect(address);
  try {
    const { found, hadRows } = await connection.transaction("write", async (db) => {
      const histories = await findByName(db, name);
      for (const history of histories.filter(isNamed)) await eraseHistory(db, history.id, systemTime());
      const erased = [
        await eraseOverviewRows(db, host, name),
        await deleteLinks(db, { host, name }),
        await eraseDigests(db, name),
      ];
      return { found: histories, hadRows: erased.some(Boolean) };
    });
    if (!found.some(isNamed) && !hadRows) {
      const renamed = found.find((history) => history.host === host);
      const hosts = [...new Set(found.map((history) => history.host))];
      const fix = renamed
        ? `What had that name is now stored as ${renamed.name}: forget that to erase it.`
        : hosts[0]
          ? `It has one on ${listed(hosts)}: set GITHUB_API_URL to erase that.`
          : "Check the spelling.";
      throw refusal("not_stored", `${shown} holds nothing of ${name} on ${host}. ${fix}`);
    }
  } finally {
    await connection.close();
  }
  await print(`Erased ${name} from ${shown}.\n`);
}

async function eraseFromRedis(config: Config, name: string): Promise<void> {
  const clock = new Clock();
  const silence = (): void => {};
  const cluster = new RedisCluster(config, clock, { info: silence, warn: silence, error: silence });
  const client = new GitHubClient(config, clock, { retryMs: [] });
  try {
    // Keys begin with a credential's hash, and those of earlier tokens must go too.
    if (!(await cluster.purge(`*:${name}:`))) {
      throw refusal("redis_down", "Redis cannot be reached, so nothing was erased. Check redisUrl, and try again.");
    }
    await cluster.publish({ kind: "purged", scope: client.scopeOf(name).key });
  } finally {
    clock.close();
    await Promise.all([cluster.close(), client.close()]);
  }
  await print(`Cleared whatever Redis held of ${name}.\n`);
}
