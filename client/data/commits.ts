import { dayFromNumber, dayNumber } from "../../shared/calendar/day.js";
import { zoneNamed } from "../../shared/calendar/zone.js";
import { pastRange } from "../../shared/chart/days.js";
import { BurnlineError } from "../../shared/errors.js";
import { PAGE_SIZE } from "../../shared/github/paging.js";
import { Reader, type ReaderOptions } from "../../shared/load/reader.js";
import type { Report } from "../../shared/report/types.js";
import type { ChartOptions } from "../charts/types.js";

const MAX_PAGES = 30;
/** GitHub's answer for a repository with no commit at all. */
const EMPTY_REPOSITORY = 409;

interface RawCommit {
  readonly author?: { readonly login?: string } | null;
  readonly commit: {
    readonly author?: { readonly name?: string } | null;
    readonly committer: { readonly date: string };
  };
}

export interface CommitSource extends Omit<ReaderOptions, "now"> {
  readonly report: Report;
}

/** The default branch's commits on a Report's days. It throws if it cannot read them all. */
export async function loadCommits({ report, ...source }: CommitSource): Promise<ChartOptions["commits"]> {
  if (!report.days.length) return [];
  const zone = zoneNamed(report.timeZone);
  const [first, last] = pastRange(report);
  const midnight = (day: number): string => new Date(zone.startOf(day)).toISOString().replace(".000", "");
  const reader = new Reader({
    ...source,
    now: Date.now,
    async fetch(url, init) {
      const { fetch: send } = source;
      const reply = await send(url, init);
      return reply.status === EMPTY_REPOSITORY
        ? { status: 200, headers: reply.headers, text: async () => "[]" }
        : reply;
    },
  });

  // The day is that of committing, which is also what `since` and `until` go by.
  const trim = ({ author, commit }: RawCommit): { date: string; author: string } => ({
    date: dayFromNumber(zone.dayOf(Date.parse(commit.committer.date))),
    author: String(author?.login ?? commit.author?.name ?? "unknown"),
  });

  const query = new URLSearchParams({ since: midnight(first), until: midnight(last + 1), per_page: `${PAGE_SIZE}` });
  const commits: ReturnType<typeof trim>[] = [];
  let url: string | null = reader.url(`/commits?${query}`);
  for (let pages = 0; url; pages++) {
    if (pages >= MAX_PAGES || (pages > 0 && reader.spareCalls() <= 0)) {
      const cause = pages < MAX_PAGES ? "GitHub's rate limit leaves room for" : "the chart reads";
      const message = `${source.repo} has more commits in these days than the ${commits.length} that ${cause}. Pick a later start.`;
      throw new BurnlineError("too_many_commits", message, { status: 422 });
    }
    const page: { value: typeof commits; next: string | null } = await reader.page(url, (json) =>
      (json as RawCommit[]).map(trim),
    );
    commits.push(...page.value);
    url = page.next;
  }
  return commits.filter(({ date }) => dayNumber(date) <= last);
}
