import { parseProjectAddress } from "../../shared/github/project-address.js";
import { quote } from "../config/faults.js";
import type { CommandName } from "./commands.js";
import { UsageError } from "./errors.js";

/** `owner/repo/3` is how the page's address ends, and `owner/repo#3` would lose its number as a URL's fragment. */
const WITH_NUMBER = /^[\w-]+\/[\w.-]+[/#](\d+|current)$/;
const WITH_ITERATION = /^(projects\/[\w-]+\/\d+)\/([\w-]+)$/;
const NPM_FIX = "npm keeps options for itself unless -- comes first: npm start -- --port 3000.";

/** Refuses words that stand where repositories do but are something else, mostly a value that lost its option. */
export function checkRepoOperands(command: CommandName, repos: readonly string[], isNpmStart: boolean): void {
  // These check their operands themselves.
  if (command === "forget" || command === "digest") return;
  for (const word of repos.map((repo) => repo.trim()).filter(Boolean)) {
    if (parseProjectAddress(word)) continue;
    const [, project, iteration] = WITH_ITERATION.exec(word) ?? [];
    if (project) {
      const fix = `Write ${project}${command === "report" ? ` --iteration ${iteration}` : ""}.`;
      throw new UsageError(`${quote(word)} is not a project. ${fix}`);
    }
    const milestone = WITH_NUMBER.exec(word)?.[1];
    if (word.includes("/") && !milestone) continue;
    const option = optionFor(command, milestone ?? word);
    const fix = option ? `Did you mean ${option}?` : "Write owner/name, owner/* or the address of a repository.";
    const npmFix = isNpmStart && !milestone ? ` ${NPM_FIX}` : "";
    throw new UsageError(`${quote(word)} is not a repository. ${fix}${npmFix}`);
  }
}

function optionFor(command: CommandName, word: string): string | undefined {
  if (command === "report" && /^(\d{1,9}|current)$/.test(word)) return `--milestone ${word}`;
  if (command === "serve" && /^\d{4,5}$/.test(word)) return `--port ${word}`;
  if ((command === "report" || command === "backtest") && /^(text|markdown|json|csv|svg|png)$/.test(word))
    return `--format ${word}`;
  return /\.jsonc?$/.test(word) ? "--config FILE or --replay FILE" : undefined;
}
