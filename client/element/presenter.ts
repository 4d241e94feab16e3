import type { Report } from "../../shared/report/types.js";
import { loadChart } from "../charts/registry.js";
import type { Chart, ChartOptions } from "../charts/types.js";
import { checkReport } from "./check-report.js";
import { type Feed, type Reading, startFeed } from "./feed.js";
import type { ElementFrame, Shown } from "./frame.js";
import { choiceOf, flagOf, KEYS, type Key, optionsOf, textOf, viewOf } from "./settings.js";

const EVENTS = ["hover", "select", "toggle", "zoom"] as const;
const COMMITS_LIFETIME_MS = 600_000;

/** Keeps one connected element's chart in step with its attributes and its data. */
export interface Presenter {
  /** Redraws soon, once for all changes made together. */
  changed(key?: Key | "report"): void;
  close(): void;
}

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Remembers the result for the last inputs. */
function lastResult<Value>(): (inputs: unknown[], compute: () => Value) => Value {
  let last: { inputs: unknown[]; value: Value } | undefined;
  return (inputs, compute) => {
    if (!last || inputs.some((input, index) => input !== last?.inputs[index])) last = { inputs, value: compute() };
    return last.value;
  };
}

export function present(element: HTMLElement & { report: unknown }, frame: ElementFrame): Presenter {
  const changedKeys = new Set(KEYS);
  const feedFor = lastResult<Feed | undefined>();
  const reportFor = lastResult<Report>();
  const commitsFor = lastResult<Promise<ChartOptions["commits"]>>();
  let feed: Feed | undefined;
  let drawn: { type: string; chart: Chart; report?: Report } | undefined;
  let shownError: string | undefined;
  /** Rises with each change, so that a slow step of an earlier redraw can tell that it is no longer wanted. */
  let turn = 0;
  let reportsGiven = 0;

  function show(shown: Shown): void {
    frame.show(shown);
    // It does not bubble: the window would take it for an error of a script.
    if (shown.error && shown.error !== shownError) {
      element.dispatchEvent(new CustomEvent("error", { detail: { message: shown.error } }));
    }
    shownError = shown.error;
  }

  function currentReading(): Reading | undefined {
    const given = element.report;
    const address = {
      src: textOf(element, "src"),
      repo: textOf(element, "repo"),
      milestone: textOf(element, "milestone"),
      credentials: choiceOf(element, "credentials", ["include", "same-origin", "omit"] as const),
    };
    // With neither, the element is waiting for its `report`.
    const wanted = given === null && (address.src || address.repo) && JSON.stringify(address);
    feed = feedFor([wanted], () => {
      feed?.stop();
      return wanted ? startFeed(address, changed) : undefined;
    });
    return given === null ? feed?.reading : { report: () => given as Report };
  }

  async function redraw(ownTurn: number): Promise<void> {
    const theme = choiceOf(element, "theme", ["light", "dark", "auto"]);
    const type = textOf(element, "type")?.trim().toLowerCase() || "burndown";
    const reading = currentReading();
    const create = await loadChart(type);
    if (ownTurn !== turn) return;
    if (!reading) {
      if (feed?.error) throw feed.error;
      dropChart();
      return show({ theme, note: feed ? "Loading…" : "No data yet. Set the repo attribute or the report property." });
    }

    const view = viewOf(element);
    const report = reportFor([reportsGiven, feed?.reading, JSON.stringify(view)], () =>
      checkReport(reading.report(view)),
    );
    let commits: ChartOptions["commits"] = null;
    if (type === "activity" && flagOf(element, "commits")) {
      const load = reading.commits;
      if (!load) throw new Error("Commits come from a server. Set src and repo, or leave out the commits attribute.");
      const age = Math.floor(Date.now() / COMMITS_LIFETIME_MS);
      const inputs = [feed, !feed?.error, report.milestone.start, report.today, report.timeZone, age];
      commits = await commitsFor(inputs, () => load(report));
      if (ownTurn !== turn) return;
    }

    const options = { ...optionsOf(element, changedKeys), commits };
    const withVerdict = flagOf(element, "verdict", true) && type.startsWith("burn");
    show({
      theme,
      hasChart: true,
      verdict: withVerdict ? report.verdict : "",
      note: type === "sparkline" ? "" : doubt(report, feed),
    });
    if (drawn?.type !== type) {
      const chart = create(frame.holder, drawn?.chart.options());
      drawn?.chart.destroy();
      for (const name of EVENTS) {
        chart.on(name, (detail) =>
          element.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true })),
        );
      }
      drawn = { type, chart };
    }
    drawn.chart.configure(options);
    changedKeys.clear();
    if (drawn.report !== report) drawn.chart.update(report);
    drawn.report = report;
  }

  function changed(key?: Key | "report"): void {
    // A Report may be changed in place and set again, so it is the setting that counts, not its identity.
    if (key === "report") reportsGiven++;
    else if (key) changedKeys.add(key);
    const ownTurn = ++turn;
    queueMicrotask(() => {
      if (ownTurn !== turn) return;
      redraw(ownTurn).catch((error) => {
        if (ownTurn !== turn) return;
        dropChart();
        show({ error: messageOf(error) });
      });
    });
  }

  function dropChart(): void {
    drawn?.chart.destroy();
    drawn = undefined;
    for (const key of KEYS) changedKeys.add(key);
  }

  changed();
  return {
    changed,
    close() {
      turn++;
      feed?.stop();
      dropChart();
      frame.show({});
    },
  };
}

/** Why the chart may not be the whole truth. */
function doubt({ stale, fetchedAt, history }: Report, feed: Feed | undefined): string {
  if (stale || feed?.error) return `Not up to date: last read from GitHub at ${new Date(fetchedAt).toLocaleString()}.`;
  if (history.loading) return "Still reading the history: earlier days may change.";
  return history.complete === false ? "Part of the history is missing or guessed." : "";
}
