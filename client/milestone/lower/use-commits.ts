import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { ChartOptions } from "../../charts/types.js";
import { COMMITS_MAX_AGE_MS } from "../../data/request.js";
import { useApp } from "../../state/app-context.js";
import { pageReport, reportTime } from "../../state/reports.js";
import { useMilestone } from "../milestone-context.js";

interface Result {
  readonly commits?: ChartOptions["commits"];
  readonly error?: unknown;
}

/** The commits made during the milestone. Nothing is fetched unless `enabled`. After an error, the last ones stay. */
export function useCommits(enabled: boolean): Result {
  const { source, now } = useApp();
  const { snapshot, view, report, targets } = useMilestone();
  const [result, setResult] = useState<Result>({});
  const lastFetch = useRef({ timeZone: "", at: 0 });

  async function fetchCommits(): Promise<Result["commits"]> {
    // For the whole milestone, so that the time slider and what-if dates need no request.
    const whole = pageReport(snapshot, { ...view, asOf: null, start: null }, reportTime(snapshot, now));
    const { loadCommits } = await import("../../data/commits.js");
    const lists = await Promise.all(targets.map(({ repo }) => loadCommits({ repo, ...source.github, report: whole })));
    return lists.flatMap((list) => list ?? []);
  }

  useLayoutEffect(() => {
    const { timeZone, at } = lastFetch.current;
    if (!enabled || (timeZone === report.timeZone && Date.now() - at < COMMITS_MAX_AGE_MS)) return;
    lastFetch.current = { timeZone: report.timeZone, at: Date.now() };
    fetchCommits().then(
      (commits) => setResult({ commits }),
      (error) => setResult(({ commits }) => ({ commits, error })),
    );
  });
  return result;
}
