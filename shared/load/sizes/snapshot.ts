import type { FieldSizes } from "../../history/state.js";
import type { Plan, SnapshotData, SnapshotIssue, Warning } from "../../snapshot/types.js";
import { plural } from "../../words.js";
import { isSameField, presentSize } from "./state.js";

/** Pull requests have no issue fields, and those of a deleted issue cannot be read. */
export const readable = ({ issues }: Plan): number[] =>
  issues.filter(({ pullRequest, goneAt }) => !pullRequest && !goneAt).map(({ number }) => number);

export interface Reading {
  readonly hasGraphql: boolean;
  /** Why REST stopped, if it did. */
  readonly stalled: string | undefined;
}

/** Adds the issues' sizes to a Snapshot, and says what is not known of them. */
export function withFieldSizes(
  snapshot: SnapshotData,
  sizes: FieldSizes,
  { hasGraphql, stalled }: Reading,
): SnapshotData {
  const { field, names, refused } = sizes;
  const { history, earlier: sprints = [] } = snapshot;
  const isUnread = (number: number): boolean => !sizes.issues[number];
  const isPending = (number: number): boolean =>
    !stalled && (isUnread(number) || (hasGraphql && !refused && sizes.issues[number]?.readAsOf === undefined));
  const own = readable(snapshot);
  const all = [...own, ...sprints.flatMap(readable)];
  const loadingOwn = own.some(isPending) || (history.loading && !history.loadingEarlier);
  const loading = history.loading || all.some(isPending);

  const gaps: Warning[] = [];
  const warn = (code: string, message: string): void => void gaps.push({ code, message });
  const unread = all.filter(isUnread).length;
  // Labels still give sizes where no issue has the field, as on an older Enterprise Server.
  const isUnknown = own.some((number) => !isUnread(number)) && !names.some((name) => isSameField(name, field));
  const isUndated = (number: number): boolean => {
    const { steps = [], readAsOf, guessed } = sizes.issues[number] ?? {};
    return steps.length > 0 && (guessed || readAsOf === undefined);
  };
  const undated = own.filter(isUndated);
  const hasValues = own.some((number) => presentSize(sizes.issues[number]) !== null);
  if (stalled && unread > 0) {
    warn("sizes_unread", `${field} could not be read for ${plural(unread, "issue")}. ${stalled}`);
  } else if (isUnknown && !loading) {
    const seen =
      names.length > 0
        ? `The fields seen are ${names.toSorted().join(", ")}.`
        : `No issue field was seen. ${refused?.reason ?? "They may be hidden from all but an organisation's members."}`;
    warn(
      "unknown_size_field",
      `No issue has a value in "${field}", so sizes come from labels. ${seen} Check sizeField.`,
    );
  } else if (!loadingOwn && !hasValues && undated.length > 0) {
    const others = names.filter((name) => !isSameField(name, field)).toSorted();
    const seen = others.length > 0 ? ` The other fields seen are ${others.join(", ")}.` : "";
    warn(
      "unknown_size_field",
      `No issue has a value in "${field}" any more. It may have been renamed, or hidden from the token.${seen} Check sizeField.`,
    );
  } else if (!loadingOwn) {
    const cause = hasGraphql
      ? (refused?.reason ?? stalled ?? "GitHub has no event for it.")
      : "Its history needs a token, and cannot be read through a proxy.";
    const message = `When ${field} was set is not known for ${plural(undated.length, "issue")}, so earlier days use the first value seen. ${cause}`;
    if (undated.length > 0) warn("undated_sizes", message);
  }

  const sized = ({ issues }: Plan): SnapshotIssue[] =>
    issues.map((issue) => {
      const steps = sizes.issues[issue.number]?.steps ?? [];
      return steps.length > 0 ? { ...issue, sizes: steps } : issue;
    });
  // A sprint whose sizes are read in part would look slower than it was.
  const earlier = sprints.filter((sprint) => !readable(sprint).some(isUnread));
  const progress = loading ? Math.min(history.progress, 0.99) : history.progress;
  const { loadingEarlier: _, ...rest } = history;
  return {
    ...snapshot,
    ...(!isUnknown && {
      sizeField: field,
      issues: sized(snapshot),
      ...(snapshot.earlier && { earlier: earlier.map((sprint) => ({ ...sprint, issues: sized(sprint) })) }),
    }),
    history: {
      ...rest,
      loading,
      ...(loading && !loadingOwn && { loadingEarlier: true }),
      progress,
      gaps: [...history.gaps, ...gaps],
    },
  };
}
