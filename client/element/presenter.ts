import type { Report } from "../../shared/report/types.js";
import { plural } from "../../shared/words.js";
import { loadChart } from "../charts/registry.js";
import type { Chart, ChartEvents, ChartOptions } from "../charts/types.js";
import { COMMITS_MAX_AGE_MS } from "../data/request.js";
import { webUrl } from "../format/web-url.js";
import { checkReport } from "./check-report.js";
import { type Feed, type FeedData, startFeed } from "./feed.js";
import { choiceOf, flagOf, KEYS, type Key, optionsOf, textOf, viewOf } from "./settings.js";
import type { Shell, ShellContent } from "./shell.js";

const EVENTS = ["hover", "select", "toggle", "zoom"] as const;

/** Keeps one connected element's chart in step with its attributes and its data. */
export interface Presenter {
  /** Redraws soon, once for all changes made together. */
  changed(key?: Key | "report"): void;
  close(): void;
}

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Remembers the result for the last inputs. */
function memoizeLast<Value>(): (inputs: unknown[], compute: () => Value) => Value {
  let last: { inputs: unknown[]; value: Value } | undefined;
  return (inputs, compute) => {
    if (!last || inputs.some((input, index) => input !== last?.inputs[index])) last = { inputs, value: compute() };
    return last.value;
  };
}

export function present(element: HTMLElement & { report: unknown }, shell: Shell): Presenter {
  const changedKeys = new Set(KEYS);
  const feedFor = memoizeLast<Feed | undefined>();
  const reportFor = memoizeLast<Report>();
  const commitsFor = memoizeLast<Promise<ChartOptions["commits"]>>();
  let feed: Feed | undefined;
  let drawn: { type: string; chart: Chart; report?: Report } | undefined;
  let shownError: string | undefined;
  /** Rises with each change, so that a slow step of an earlier redraw can tell that it is no longer wanted. */
  let version = 0;
  let reportVersion = 0;

  function show(content: ShellContent): void {
    shell.show(content);
    // The event does not bubble, or `window.onerror` would take it for a script error.
    if (content.error && content.error !== shownError) {
      element.dispatchEvent(new CustomEvent("error", { detail: { message: content.error } }));
    }
    shownError = content.error;
  }

  function currentData(): FeedData | undefined {
    const given = element.report;
    const address = {
      src: textOf(element, "src"),
      repo: textOf(element, "repo"),
      milestone: textOf(element, "milestone"),
      project: textOf(element, "project"),
      iteration: textOf(element, "iteration"),
      credentials: choiceOf(element, "credentials", ["include", "same-origin", "omit"] as const),
    };
    // With none, the element is waiting for its `report`.
    const wanted = given === null && (address.src || address.repo || address.project) && JSON.stringify(address);
    feed = feedFor([wanted], () => {
      feed?.stop();
      return wanted ? startFeed(address, changed) : undefined;
    });
    return given === null ? feed?.data : { report: () => given as Report };
  }

  async function redraw(ownVersion: number): Promise<void> {
    const theme = choiceOf(element, "theme", ["light", "dark", "auto"]);
    const type = textOf(element, "type")?.trim().toLowerCase() || "burndown";
    const data = currentData();
    const create = await loadChart(type);
    if (ownVersion !== version) return;
    if (!data) {
      if (feed?.error) throw feed.error;
      destroyChart();
      return show({
        theme,
        note: feed ? "Loading…" : "No data yet. Set the repo or project attribute, or the report property.",
      });
    }

    const view = viewOf(element);
    const report = reportFor([reportVersion, feed?.data, JSON.stringify(view)], () => checkReport(data.report(view)));
    if (type === "velocity" && !report.velocity) {
      throw new Error("This Report has no velocity. Get it from a newer Burnline, or choose another type.");
    }
    let commits: ChartOptions["commits"] = null;
    if (type === "activity" && flagOf(element, "commits")) {
      const load = data.commits;
      if (!load)
        throw new Error(
          "Commits come from a server, and not for a project. Set src and repo, or leave out the commits attribute.",
        );
      const age = Math.floor(Date.now() / COMMITS_MAX_AGE_MS);
      const inputs = [feed, !feed?.error, report.milestone.start, report.today, report.timeZone, age];
      commits = await commitsFor(inputs, () => load(report));
      if (ownVersion !== version) return;
    }

    const options = { ...optionsOf(element, changedKeys), commits };
    const withVerdict = flagOf(element, "verdict", true) && type.startsWith("burn");
    show({
      theme,
      hasChart: true,
      verdict: withVerdict ? report.verdict : "",
      note: type === "sparkline" ? "" : `${withVerdict ? "" : whatIfNote(report)}${dataWarning(report, feed)}`,
    });
    if (drawn?.type !== type) {
      const chart = create(shell.container, drawn?.chart.options());
      drawn?.chart.destroy();
      for (const name of EVENTS) {
        chart.on(name, (detail) => {
          const { milestone } = detail as ChartEvents["select"];
          const event = new CustomEvent(name, { detail, bubbles: true, composed: true, cancelable: !!milestone });
          if (element.dispatchEvent(event) && milestone) openSprint(milestone);
        });
      }
      drawn = { type, chart };
    }
    drawn.chart.configure(options);
    changedKeys.clear();
    if (drawn.report !== report) drawn.chart.update(report);
    drawn.report = report;
  }

  /** In a new tab, as the page around the element is not ours to leave. Without a server, it is GitHub's page. */
  function openSprint(milestone: number): void {
    const report = drawn?.report;
    const id = report?.velocity.sprints.find(({ number }) => number === milestone)?.id;
    // An iteration has no page of its own on GitHub, only its project's.
    const onGitHub = id ? report?.milestone.url : report?.milestone.url?.replace(/\d+$/, `${milestone}`);
    const url = webUrl(feed?.data?.pageOf?.(id ?? milestone) ?? onGitHub);
    if (url) open(url, "_blank", "noopener");
  }

  function changed(key?: Key | "report"): void {
    // A Report may be changed in place and set again, so each assignment counts as a new one.
    if (key === "report") reportVersion++;
    else if (key) changedKeys.add(key);
    const ownVersion = ++version;
    queueMicrotask(() => {
      if (ownVersion !== version) return;
      redraw(ownVersion).catch((error) => {
        if (ownVersion !== version) return;
        destroyChart();
        show({ error: messageOf(error) });
      });
    });
  }

  function destroyChart(): void {
    drawn?.chart.destroy();
    drawn = undefined;
    for (const key of KEYS) changedKeys.add(key);
  }

  changed();
  return {
    changed,
    close() {
      version++;
      feed?.stop();
      destroyChart();
      shell.show({});
    },
  };
}

function whatIfNote({ without }: Report): string {
  return without.length > 0 ? `What-if: ${plural(without.length, "issue")} left out. ` : "";
}

/** A note for data that is stale or incomplete; otherwise empty. */
function dataWarning({ stale, fetchedAt, history }: Report, feed: Feed | undefined): string {
  if (stale || feed?.error) return `Not up to date: last read from GitHub at ${new Date(fetchedAt).toLocaleString()}.`;
  if (history.loading) return "Still reading the history: earlier days may change.";
  return history.complete === false ? "Part of the history is missing or guessed." : "";
}
