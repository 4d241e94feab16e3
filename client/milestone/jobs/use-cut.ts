import { useMemo, useState } from "preact/hooks";
import { keyOfIssue, spellingsOf } from "../../../shared/issue-key.js";
import type { Issue, Report } from "../../../shared/report/types.js";
import { type Candidate, cutCandidates, type Suggestion, suggestCut } from "../../../shared/sprint/cut.js";
import { useRouter } from "../../routing/router.js";
import { useApp } from "../../state/app-context.js";
import { pageReport, reportTime } from "../../state/reports.js";
import { useMilestone } from "../milestone-context.js";

interface Cut {
  /** The Report with nothing left out. */
  readonly whole: Report;
  /** In an order that a tick does not change. */
  readonly candidates: readonly Candidate[];
  readonly suggestion: Suggestion | null;
  /** Ticks or unticks issues, in the address. */
  setLeftOut(issues: readonly Issue[], isLeftOut: boolean): void;
  putAllBack(): void;
}

/** What the cut list offers. It is worked out once for a view, so that a tick costs only the what-if's own Report. */
export function useCut(): Cut {
  const { snapshot, view, report } = useMilestone();
  const { setQuery } = useRouter();
  const time = reportTime(snapshot, useApp().now);
  const nameOf = (issue: Issue): string =>
    issue.repo === report.repo ? `${issue.number}` : keyOfIssue(issue).toLowerCase();
  const write = (names: readonly string[]): void => setQuery({ without: `${[...new Set(names)]}` || null });

  // Someone who was sent a what-if sees its issues first. Later ticks do not count, or a live update would move rows.
  const [sent] = useState(() => new Set(report.without.map(keyOfIssue)));

  const offer = useMemo(() => {
    const reportWithout = (issues: readonly Issue[]): Report =>
      pageReport(snapshot, { ...view, without: issues.map(nameOf) }, time);
    const whole = view.without[0] ? reportWithout([]) : report;
    const candidates = cutCandidates(whole);
    const suggestion = suggestCut(whole, candidates, reportWithout);
    const suggested = new Set(suggestion?.issues);
    const rank = ({ issue }: Candidate): number => (sent.has(keyOfIssue(issue)) ? 0 : suggested.has(issue) ? 1 : 2);
    return { whole, suggestion, candidates: candidates.sort((a, b) => rank(a) - rank(b)) };
  }, [snapshot, report.today, JSON.stringify({ ...view, without: [] })]);

  return {
    ...offer,
    setLeftOut(issues, isLeftOut) {
      const spellings = new Set(issues.flatMap(({ repo, number }) => spellingsOf(repo, number)));
      write(isLeftOut ? [...view.without, ...issues.map(nameOf)] : view.without.filter((name) => !spellings.has(name)));
    },
    putAllBack: () => write([]),
  };
}
