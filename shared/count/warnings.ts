import { issueKey, spellingsOf } from "../issue-key.js";
import type { Warning } from "../snapshot/types.js";
import { planNoun, plural } from "../words.js";
import { dueMovedWarning } from "./as-it-stood.js";
import type { Count } from "./count.js";
import { labelKey } from "./label-key.js";
import { pullRequestWarning } from "./pull-request-warning.js";
import { inScope } from "./replay.js";
import type { Trace } from "./trace.js";
import type { Issue, Label } from "./types.js";
import { are, naming, warnIf } from "./warn.js";

/** Labels that usually mean that an issue was closed without being done. */
const NOT_DONE =
  /(?:^|[^\p{L}\s]\s*)(?:(?:won'?t|will.not).?(?:fix|do)|stale|rotten|duplicate|invalid|rejected|declined|obsolete|abandoned|not.planned|not.a.bug|(?:cannot|can'?t).reproduce|works.?for.?me|auto.?closed)\P{L}*$/iu;

export interface CountingFacts {
  /** Every issue that the Report lists. */
  readonly traces: readonly Trace[];
  /** Those in scope now. */
  readonly counted: readonly Issue[];
  readonly labels: readonly Label[];
  /** Nothing is in scope, and nothing left at the end. */
  readonly isEmpty: boolean;
  readonly changedAfterClose: number;
}

/** What the figures leave out, or count in a way that could surprise. */
export function countingWarnings(count: Count, facts: CountingFacts): Warning[] {
  const { view, span } = count;
  const { counted, isEmpty, changedAfterClose } = facts;
  const noun = planNoun(count.plan.milestone);
  const hidden = counted.filter((issue) => issue.hidden).length;
  const stillOpen = span.closed === null ? 0 : counted.filter(({ state }) => state === "open").length;
  return [
    ...warnIf(
      isEmpty && count.leftOut.size === 0,
      "empty",
      view.assignee || view.label
        ? `No issue in this ${noun} matches the filter.`
        : `This ${noun} has no issues to count at this date. They count from when they are added to it.`,
    ),
    ...pullRequestWarning(count),
    ...sizeWarnings(count, facts),
    ...unreadOptionsWarning(count, facts),
    ...dropLabelWarning(count, facts),
    ...warnIf(hidden, "masked_items", `${are(hidden, "item")} hidden from you, but counted and listed as unassigned.`),
    ...whatIfWarnings(count),
    ...dueMovedWarning(count.plan, span),
    ...warnIf(
      stillOpen,
      "closed_with_open_issues",
      `The ${noun} is closed, but ${are(stillOpen, "issue")} still open.`,
    ),
    ...warnIf(
      changedAfterClose,
      "changed_after_close",
      `${plural(changedAfterClose, "issue")} changed after the ${noun} closed. The chart ends on its closing day; the totals are today's.`,
    ),
  ];
}

function sizeWarnings({ view, unit, rules, snapshot }: Count, { traces, counted }: CountingFacts): Warning[] {
  const addSizes = snapshot.sizeField ? `Fill in ${snapshot.sizeField}` : "Add size labels";
  if (unit === "issues") {
    const parents = new Set(counted.flatMap(({ repo, parent }) => (parent === null ? [] : issueKey(repo, parent))));
    const both = parents.size && counted.filter(({ repo, number }) => parents.has(issueKey(repo, number))).length;
    return [
      ...warnIf(
        view.unit === "points",
        "no_sizes",
        `No issue has a size, so issues are counted instead of points. ${addSizes}, or set ${snapshot.sizeField ? "sizeField" : "sizeLabel"}.`,
      ),
      ...warnIf(
        both,
        "sub_issues",
        `${are(both, "parent issue")} counted as well as the sub-issues, so some work may count twice.`,
      ),
    ];
  }
  const unsized = counted.filter((issue) => issue.unsized).length;
  const isSize = (label: number): boolean => rules.sizes[label] !== null;
  const sizedTwice = traces
    .filter(
      ({ end, issue }) =>
        !issue.sizes && inScope(end.state) && end.labels.findIndex(isSize) < end.labels.findLastIndex(isSize),
    )
    .map(({ issue }) => issue);
  return [
    ...warnIf(
      unsized,
      "unsized",
      `${are(unsized, "issue")} unsized and ${unsized === 1 ? "counts" : "each counts"} as ${plural(view.unsized, "point")}. ${addSizes}, or set unsized.`,
    ),
    ...warnIf(
      sizedTwice.length,
      "several_sizes",
      `${naming(sizedTwice)} ${sizedTwice.length === 1 ? "has" : "have"} several size labels, which are added up. If one replaced another, remove the old one.`,
    ),
  ];
}

function unreadOptionsWarning({ view, snapshot, rules }: Count, { traces }: CountingFacts): Warning[] {
  if (view.unit === "issues" || !snapshot.sizeField) return [];
  const values = new Set(traces.flatMap(({ issue }) => issue.sizes?.at(-1)?.[1] ?? []));
  const unread = [...values].filter((value) => typeof value === "string" && rules.sizeOfValue(value) === null);
  const message = `No points are known for ${unread.join(", ")} in ${snapshot.sizeField}. Give each option its points in sizes.`;
  return warnIf(unread.length, "unread_size_options", message);
}

function dropLabelWarning({ view }: Count, { counted, labels }: CountingFacts): Warning[] {
  const decided = new Set([...view.dropLabels, ...view.doneLabels].map(labelKey));
  const suspects = labels
    .map(({ name }) => name)
    .filter((name) => NOT_DONE.test(labelKey(name)) && !decided.has(labelKey(name)));
  if (suspects.length === 0) return [];
  const closes = counted.filter(
    (issue) => issue.state === "done" && issue.labels.some((name) => suspects.includes(name)),
  );
  const names = suspects.filter((name) => closes.some((issue) => issue.labels.includes(name)));
  const dropLabels = [...view.dropLabels, ...names];
  return warnIf(
    closes.length,
    "drop_labels",
    `${plural(closes.length, "issue")} labelled ${names.join(" or ")} ${closes.length === 1 ? "counts" : "count"} as done. To keep such closes out of the pace, set dropLabels to ${JSON.stringify(dropLabels)}.`,
    { dropLabels },
  );
}

function whatIfWarnings({ view, leftOut, snapshot }: Count): Warning[] {
  const issues = [...leftOut].map(({ issue }) => issue);
  const found = new Set(issues.flatMap(({ repo = snapshot.repo, number }) => spellingsOf(repo, number)));
  const unknown = view.without.filter((name) => !found.has(name));
  const some = unknown.slice(0, 5).map((name) => (name.includes("#") ? name : `#${name}`));
  return [
    ...warnIf(
      issues.length,
      "what_if",
      `This is a what-if: ${naming(issues)} left out. Nothing has changed on GitHub.`,
    ),
    ...warnIf(
      unknown.length,
      "unknown_issue",
      `without names ${some.join(", ")}${unknown.length > some.length ? ", …" : ""}, which this view does not count. Check the numbers.`,
    ),
  ];
}
