import type { VNode } from "preact";
import type { Report } from "../../shared/report/types.js";
import { shownStatus, statusWords } from "../../shared/report/wording.js";

export function StatusPill({ report }: { report: Report }): VNode {
  const { milestone } = report;
  const status = shownStatus(report);
  const open = milestone.start > report.today ? "not started" : milestone.due ? "no forecast" : "no due date";
  const unknown = milestone.state === "closed" ? "closed" : open;
  return <span class={`status ${status}`}>{status === "unknown" ? unknown : statusWords(report)}</span>;
}

/** A decorative bar. Give the percentage as text beside it. */
export function Meter({ percent }: { percent: number }): VNode {
  return <span class="meter" style={{ "--part": `${percent}%` }} />;
}
