import { isIP } from "node:net";
import { BurnlineError } from "../../shared/errors.js";
import { type Config, viewFor } from "../config/config.js";
import { describeConfig } from "../config/describe.js";
import { variable } from "../config/environment.js";
import { checkOutbound } from "../config/outbound.js";
import { isUnguarded, unguardedAdvice } from "./address.js";
import type { Invocation } from "./arguments.js";
import { checkProject } from "./check-project.js";
import { checkRepo, type Findings } from "./check-repo.js";
import { type CommandContext, openContext, readConfig } from "./context.js";
import { findDatabase } from "./database.js";
import { warnOfNpmBanner } from "./npm.js";
import { print, printToStderr, sanitize, sanitizeJson, withProgress } from "./terminal.js";

/** Standard output holds the config alone, so that it stays JSON. What is found out goes to standard error. */
export async function run({ operands, flags }: Invocation): Promise<number> {
  const { config } = readConfig(flags, operands);
  checkOutbound({
    ...config,
    database: findDatabase(config, { isServing: true }),
    ...(operands[0] && { digests: [] }),
  });
  await print(sanitizeJson(describeConfig(config)));
  warnOfNpmBanner(process.env);
  warnIfUnguarded(config, variable(process.env, "HOST"));
  if (flags.offline === "true") return 0;

  const source = await openContext(config, flags, operands);
  try {
    if (source.config.repos.length + source.config.projects.length === 0)
      printToStderr(
        'There are no repos to try. Name them under "repos" or "projects", or in BURNLINE_REPOS or BURNLINE_PROJECTS.',
      );
    return (await tryRepos(source)) ? 0 : 1;
  } finally {
    await source.close();
  }
}

/** Only a warning, as the password may be given to the server alone. A name is not looked up: this is also offline. */
function warnIfUnguarded(config: Config, host = ""): void {
  if (isIP(host) && isUnguarded(config, host))
    printToStderr(`burnline: The server would not start: ${unguardedAdvice(host)}`);
}

async function tryRepos({ config, proxy, now }: CommandContext): Promise<boolean> {
  const { createGitHub } = await import("../github/index.js");
  const github = createGitHub(config, { proxy });
  const tried = new Set<string>();
  let isSound = true;

  async function attempt<Result>(name: string, work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await withProgress(`Trying ${name}`, work);
    } catch (error) {
      if (!(error instanceof BurnlineError)) throw error;
      printToStderr(`${name}: cannot be read. ${error.message}`);
      isSound = false;
      return undefined;
    }
  }

  async function report(name: string, check: () => Promise<Findings>): Promise<void> {
    const result = await attempt(name, check);
    if (!result) return;
    const { faults, facts } = result;
    const verdict = faults.length > 0 ? "cannot be read in full." : "ok, it can be read.";
    printToStderr([`${name}: ${verdict}`, ...faults, ...facts].map(sanitize).join("\n  "));
    isSound &&= faults.length === 0;
  }

  async function expand(owner: string): Promise<string[]> {
    const repos = await github.listRepos(owner);
    if (repos.length > 0) return repos;
    const fix = "Check the spelling; private ones need a token that can read them.";
    throw new BurnlineError("not_found", `GitHub lists no repository of ${owner}. ${fix}`, { status: 404 });
  }

  try {
    for (const { name } of config.repos) {
      const repos = name.endsWith("/*") ? await attempt(name, () => expand(name.slice(0, -2))) : [name];
      for (const repo of repos ?? []) {
        if (tried.has(repo.toLowerCase())) continue;
        tried.add(repo.toLowerCase());
        const target = { repo, config, view: viewFor(config, repo), fetch: github.fetchFor(repo) };
        await report(repo, () => checkRepo(target));
      }
    }
    for (const { name: repo } of config.projects) {
      const target = { repo, config, view: viewFor(config, repo), fetch: github.fetchFor(repo), now };
      await report(repo, () => checkProject({ ...target, graphql: github.hasCredential(repo) }));
    }
  } finally {
    await github.close();
  }
  return isSound;
}
