import type { Warning } from "../../shared/snapshot/types.js";
import { useApp } from "../state/app-context.js";
import { useLazy } from "../state/use-lazy.js";
import { useMilestone } from "./milestone-context.js";

/** Ends in a number, a duration or a T-shirt size, as every label does that the warning can name. */
const SIZE_LIKE = /(^|[^a-z\d.])([\d.]+[ -]?[a-z]*|x*[sl]|m|(x|extra)?(small|large)|medium)$/i;

const load = async () => (await import("../../shared/view/size-hints.js")).unreadSizesWarning;

/** The warning about labels that look like sizes, if there is one. Most plans never need its code. */
export function useSizeHint(): Warning[] {
  const { report, snapshot, view } = useMilestone();
  const { labels } = report;
  const readsLabels = view.unit !== "issues" && !snapshot.sizeField;
  const isNeeded = readsLabels && labels.some(({ name, size }) => size === null && SIZE_LIKE.test(name));
  const names = labels.map(({ name }) => name);
  const warning = useLazy(isNeeded, load, useApp().setError)?.(names, view);
  return warning ? [warning] : [];
}
