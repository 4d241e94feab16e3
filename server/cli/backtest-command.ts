import { chooseFormat, type Invocation } from "./arguments.js";
import { backtest } from "./backtest.js";
import { withOneRepo } from "./one-repo.js";
import { harmlessJson, harmlessLines, print, withProgress } from "./terminal.js";

export async function run(invocation: Invocation): Promise<number> {
  const format = chooseFormat(invocation.flags.format, ["text", "json"]);
  const output = await withOneRepo(invocation, ({ repo, view, config, fetch, now }) =>
    withProgress(`Reading ${repo}`, (onProgress) =>
      backtest({ repo, fetch, now, apiUrl: config.apiUrl, view, format, onProgress }),
    ),
  );
  await print(format === "json" ? harmlessJson(JSON.parse(output)) : `${harmlessLines(output.trimEnd())}\n`);
  return 0;
}
