import { sizeFieldFor } from "../config/config.js";
import { listed } from "../config/faults.js";
import { chooseFormat, type Invocation } from "./arguments.js";
import { backtest } from "./backtest.js";
import { spellFlag } from "./commands.js";
import { warnOfNpmBanner } from "./npm.js";
import { withOneRepo } from "./one-repo.js";
import { print, printToStderr, sanitizeJson, sanitizeLines, withProgress } from "./terminal.js";

const UNUSED_FLAGS = ["asOf", "start", "due", "ideal", "without"];

export async function run(invocation: Invocation): Promise<number> {
  const format = chooseFormat(invocation.flags.format, ["text", "json"]);
  const unused = UNUSED_FLAGS.filter((name) => invocation.flags[name] !== undefined).map(spellFlag);
  if (unused.length > 0)
    printToStderr(
      `Note: a back-test takes each milestone whole and on its own dates, so it ignores ${listed(unused)}.`,
    );
  const output = await withOneRepo(invocation, ({ repo, view, config, fetch, graphql, now, firstPoll }) =>
    withProgress(`Reading ${repo}`, (onProgress) =>
      backtest({
        repo,
        fetch,
        graphql,
        now,
        firstPoll,
        apiUrl: config.apiUrl,
        sizeField: sizeFieldFor(config, repo),
        view,
        format,
        onProgress,
      }),
    ),
  );
  if (format === "json") warnOfNpmBanner(process.env);
  await print(format === "json" ? sanitizeJson(JSON.parse(output)) : `${sanitizeLines(output.trimEnd())}\n`);
  return 0;
}
