import type { VNode } from "preact";
import type { Report } from "../../shared/report/types.js";
import { shownStatus, statusLabel } from "../../shared/report/wording.js";

export function StatusPill({ report }: { report: Report }): VNode {
  return <span class={`status ${shownStatus(report)}`}>{statusLabel(report)}</span>;
}

/** A decorative bar. Give the percentage as text beside it. */
export function Meter({ percent }: { percent: number }): VNode {
  return <span class="meter" style={{ "--part": `${percent}%` }} />;
}
