import { mean, sum } from "d3-array";
import { tidy } from "../count/replay.js";
import { issueKey, keyOfIssue } from "../issue-key.js";
import type { Issue, Report } from "../report/types.js";
import { isBlocked } from "./open-work.js";

const PRIORITY = "(?:priority|prio|pri|importance|severity)";
const priorityLabel = (levels: string, alone: string): RegExp =>
  new RegExp(
    `${PRIORITY}[^a-z]*(?:${levels})\\b|\\b(?:${levels})[^a-z]*${PRIORITY}|^[^a-z]*(?:p\\W?(?:${levels})|${alone})\\b`,
    "i",
  );
const LOW_PRIORITY = priorityLabel(
  "[3-5]|(?:very.)?low(?:est)?|minor|trivial|backlog",
  "low$|minor$|nice.to.have|stretch|could.have|optional",
);
const HIGH_PRIORITY = priorityLabel(
  "[01]|(?:very.)?high(?:est)?|critical|urgent|blocker",
  "high$|critical|urgent|(?:release.)?blocker|must.have|security",
);
const UNDER_WAY = /(?:^|[^a-z])(?:in.?progress|in.review|needs.review|doing|wip)(?![a-z])/i;

const hasLabel = (pattern: RegExp) => (issue: Issue) => issue.labels.some((name) => pattern.test(name));

/** What speaks for cutting an issue, and with a negative score, against it. */
const SIGNS: readonly { reason: string; score: number; applies(issue: Issue): boolean }[] = [
  { reason: "low priority", score: 4, applies: hasLabel(LOW_PRIORITY) },
  { reason: "unassigned", score: 2, applies: ({ assignees, hidden }) => !hidden && assignees.length === 0 },
  { reason: "added late", score: 2, applies: ({ review }) => review?.entry === "added" },
  { reason: "blocked", score: 1, applies: isBlocked },
  { reason: "high priority", score: -10, applies: hasLabel(HIGH_PRIORITY) },
  { reason: "under way", score: -5, applies: hasLabel(UNDER_WAY) },
];

/** Each round makes a Report. One is enough unless issues are unsized, or the slowest of several repos sets the odds. */
const MAX_ROUNDS = 12;

export interface Candidate {
  readonly issue: Issue;
  /** The issue and its open sub-issues, which go with it. */
  readonly family: readonly Issue[];
  /** For cutting it, and against. */
  readonly reasons: readonly string[];
  readonly warnings: readonly string[];
  readonly score: number;
}

/** The open issues, the best to cut first. Of equals, parents come last, as they take others with them. */
export function cutCandidates({ upcoming }: Report): Candidate[] {
  const children = new Map<string, Issue[]>();
  for (const issue of upcoming) {
    const key = issueKey(issue.repo, issue.parent);
    if (issue.parent !== null && !children.get(key)?.push(issue)) children.set(key, [issue]);
  }
  return upcoming
    .map((issue) => {
      // A Set takes each issue once, so a cycle of parents ends.
      const family = new Set([issue]);
      for (const { repo, number } of family)
        for (const child of children.get(issueKey(repo, number)) ?? []) family.add(child);
      const signs = SIGNS.filter(({ score, applies }) => (score > 0 ? applies(issue) : [...family].some(applies)));
      return {
        issue,
        family: [...family],
        reasons: signs.filter(({ score }) => score > 0).map(({ reason }) => reason),
        warnings: signs.filter(({ score }) => score < 0).map(({ reason }) => reason),
        score: signs.reduce((total, { score }) => total + score, 0),
      };
    })
    .sort(bestFirst);
}

const bestFirst = (a: Candidate, b: Candidate): number =>
  b.score - a.score || a.family.length - b.family.length || b.issue.weight - a.issue.weight;

export interface Suggestion {
  readonly issues: readonly Issue[];
  /** The Report without them. */
  readonly outcome: Report;
}

/**
 * Issues whose cut makes the due day 85% likely, as checked with `reportWithout`. Null if no cut is needed, if the
 * odds are not known, or if it would take all that is open.
 */
export function suggestCut(
  report: Report,
  candidates: readonly Candidate[],
  reportWithout: (issues: readonly Issue[]) => Report,
): Suggestion | null {
  const weightOf = weigher(report);
  const { cut, forecast, milestone, today } = report;
  // The amount is not known where cutting every sized issue is too little, but cutting unsized ones may yet do.
  if (cut === 0 || (cut === null && !(forecast && milestone.due && milestone.due >= today))) return null;

  let issues: Issue[] = [];
  let outcome = report;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const needed = outcome.cut ?? (outcome.totals.remaining || 1);
    if (needed === 0) return { issues, outcome };
    issues = [...issues, ...pick(candidates, new Set(issues), needed, weightOf)];
    if (issues.length === outcome.without.length || issues.length === report.upcoming.length) break;
    outcome = reportWithout(issues);
  }
  return keepSmallest(candidates, weightOf, reportWithout);
}

/**
 * What to leave out on top of a what-if's own issues; nothing once it is 85% likely. It makes no Report, so that a
 * tick stays quick. `candidates` and `suggestion` are those of the Report with nothing left out.
 */
export function suggestMore(whatIf: Report, candidates: readonly Candidate[], suggestion: Suggestion): Issue[] {
  if (whatIf.cut === 0 || whatIf.totals.open === 0) return [];
  const keys = new Set(whatIf.without.map(keyOfIssue));
  const gone = new Set(candidates.map(({ issue }) => issue).filter((issue) => keys.has(keyOfIssue(issue))));
  const rest = suggestion.issues.filter((issue) => !gone.has(issue));
  const isFollowed = rest.length + gone.size === suggestion.issues.length;
  if (isFollowed || whatIf.cut === null) return rest;
  const best = candidates.toSorted(bestFirst);
  return pick(best, gone, whatIf.cut, weigher(whatIf));
}

/** The last resort: cut everything, and put back the smallest issues for as long as they fit. */
function keepSmallest(
  candidates: readonly Candidate[],
  weightOf: Weigher,
  reportWithout: (issues: readonly Issue[]) => Report,
): Suggestion | null {
  const subIssues = new Set(candidates.flatMap(({ family }) => family.slice(1)));
  const families = candidates
    .filter(({ issue }) => !subIssues.has(issue))
    .map(({ family }) => family)
    .sort((a, b) => sum(a, weightOf) - sum(b, weightOf));
  let best: Suggestion | null = null;
  for (const family of families.slice(0, MAX_ROUNDS)) {
    const gone: readonly Issue[] = best?.issues ?? candidates.map(({ issue }) => issue);
    const issues = gone.filter((issue) => !family.includes(issue));
    const outcome = reportWithout(issues);
    if (outcome.cut === 0) best = { issues, outcome };
  }
  return best;
}

type Weigher = (issue: Issue) => number;

/** The forecast takes an issue without a size for a typical finished one, so cutting it helps though it weighs nothing. */
function weigher({ issues }: Report): Weigher {
  const meanOf = (state: Issue["state"]): number | undefined =>
    mean(issues, (issue) => (issue.state === state && issue.weight) || undefined);
  const typical = meanOf("done") ?? meanOf("open") ?? 1;
  return ({ weight, unsized }) => weight || (unsized ? typical : 0);
}

/** The best candidates that add up to `needed`, with none to spare. */
function pick(candidates: readonly Candidate[], gone: ReadonlySet<Issue>, needed: number, weightOf: Weigher): Issue[] {
  const taken = new Set(gone);
  const rest = ({ family }: Candidate): Issue[] => family.filter((issue) => !taken.has(issue));
  const weigh = (issues: readonly Issue[]): number => sum(issues, weightOf);
  const picks: Issue[][] = [];
  let short = needed;
  for (const candidate of candidates) {
    if (short <= 0) break;
    let issues = rest(candidate);
    if (weigh(issues) === 0) continue;
    if (weigh(issues) >= short) {
      // The last pick is the smallest that is enough, of those that are as good to cut.
      const enough = candidates.filter((other) => other.score === candidate.score && weigh(rest(other)) >= short);
      issues = enough.map(rest).sort((a, b) => weigh(a) - weigh(b))[0] ?? issues;
    }
    for (const issue of issues) taken.add(issue);
    picks.push(issues);
    short = tidy(short - weigh(issues));
  }

  // A large last pick can make earlier ones needless. A sub-issue stays cut while its parent is.
  const isUnderPick = ({ repo, parent }: Issue): boolean =>
    parent !== null && picks.some((issues) => issues.some((other) => other.repo === repo && other.number === parent));
  for (let index = picks.length - 1; index >= 0; index--) {
    const issues = picks[index] as Issue[];
    if (tidy(short + weigh(issues)) > 0 || isUnderPick(issues[0] as Issue)) continue;
    short = tidy(short + weigh(issues));
    picks.splice(index, 1);
  }
  return picks.flat();
}
