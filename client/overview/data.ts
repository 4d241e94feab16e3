import type { BurnlineError } from "../../shared/errors.js";
import type { MilestoneSummary, SnapshotData } from "../../shared/snapshot/types.js";
import type { App } from "../app/types.js";
import { startPolling } from "../data/poller.js";

/** Well under the six connections that a browser allows to a host. */
const CALLS_AT_ONCE = 3;
const LOADING_POLL_MS = 3000;

/** The latest answer to a question. A null value means that it was not asked, to spare the quota. */
export interface Answer<Value> {
  value?: Value | null;
  error?: unknown;
}

/** Each method answers from memory, and has its question asked if that has not been done since the last poll. */
export interface OverviewData {
  reposOf(owner: string): Answer<string[]>;
  milestones(repo: string): Answer<readonly MilestoneSummary[]>;
  snapshot(repo: string, number: number): Answer<SnapshotData>;
  close(): void;
}

/** Polls, where a milestone's page listens: a stream for each repo would use up the browser's connections. */
export function overviewData(app: App): OverviewData {
  const { source } = app;
  const answers = new Map<string, Answer<unknown> & { askedAt: number; busy?: boolean }>();
  const queue: { first: boolean; run(): Promise<void> }[] = [];
  let running = 0;

  function runQueue(): void {
    // A static site learns what is left of the quota from each reply, so there it asks one thing at a time.
    while (running < (app.config.serverUrl ? CALLS_AT_ONCE : 1) && queue[0]) {
      running++;
      const [job] = queue.splice(
        Math.max(
          0,
          queue.findIndex(({ first }) => first),
        ),
        1,
      );
      job?.run().then(() => {
        running--;
        app.redraw();
        runQueue();
      });
    }
  }

  function ask<Value>(
    key: string,
    read: () => Promise<Value | null>,
    hurry?: (value: Value) => boolean,
  ): Answer<Value> {
    const answer = answers.get(key) ?? { askedAt: 0 };
    answers.set(key, answer);
    const soon = app.config.serverUrl && answer.value && hurry?.(answer.value as Value);
    const rejected = (answer.error as BurnlineError | undefined)?.code === "bad_credentials" && !app.config.serverUrl;
    const due = Date.now() - answer.askedAt >= (soon ? LOADING_POLL_MS : app.pollMs());
    if (due && !answer.busy && !rejected && !document.hidden) {
      answer.busy = true;
      async function run(): Promise<void> {
        try {
          Object.assign(answer, { value: await read(), error: undefined });
        } catch (error) {
          answer.error = error;
          if ((error as BurnlineError).accessGone) answer.value = undefined;
        }
        Object.assign(answer, { busy: false, askedAt: Date.now() });
      }
      // On a small quota, a few whole rows are worth more than many rows with no chart.
      queue.push({ run, first: !app.config.serverUrl && key.split("/").length > 2 });
      runQueue();
    }
    return answer as Answer<Value>;
  }

  const poller = startPolling(async () => {
    app.redraw();
    return Math.min(app.pollMs(), LOADING_POLL_MS);
  });

  return {
    reposOf: (owner) => ask(owner, () => source.reposOf(owner)),
    milestones: (repo) => ask(repo, () => source.milestones(repo)),
    snapshot: (repo, number) =>
      ask(
        `${repo}/${number}`,
        () => source.preview(repo, number),
        ({ history }) => history.loading,
      ),
    close() {
      poller.stop();
      queue.length = 0;
    },
  };
}
