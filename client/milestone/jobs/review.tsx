import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { keyOfIssue } from "../../../shared/issue-key.js";
import { formatAmount, formatChange, formatNumber } from "../../../shared/report/wording.js";
import { hasEnded } from "../../../shared/sprint/job.js";
import { type ReviewLine, reviewSum } from "../../../shared/sprint/review.js";
import { reviewMarkdown } from "../../../shared/sprint/review-markdown.js";
import { Button } from "../../components/inputs.js";
import { useShowMore } from "../../components/show-more.js";
import { useStyles } from "../../components/use-styles.js";
import { copyField } from "../../share/clipboard.js";
import styles from "../../styles/review.css";
import { IssueLink } from "../issues.js";
import { useMilestone } from "../milestone-context.js";
import { LeftOutNotes } from "./left-out-notes.js";

const FIRST_SHOWN = 6;

export function ReviewPanel(): VNode {
  const { report } = useMilestone();
  const { scope, total, outcome } = reviewSum(report);
  const [opened, setOpened] = useState<string>();
  useStyles(styles);

  // Each bar begins where the one above it ends, so both groups end at the total.
  const steps = (lines: readonly ReviewLine[]): { line: ReviewLine; from: number; to: number }[] => {
    let to = 0;
    return lines.map((line) => {
      const from = to;
      to += line.key === "removed" ? -line.amount : line.amount;
      return { line, from, to };
    });
  };
  const widest = Math.max(...steps(scope).map(({ to }) => to)) || 1;
  // Without a scope there is no whole for a bar to be a part of.
  const bar = (from: number, to: number): VNode =>
    scope[0] ? (
      <span class="bar" style={{ "--from": Math.min(from, to) / widest, "--width": Math.abs(to - from) / widest }} />
    ) : (
      <span />
    );
  const rows = (lines: readonly ReviewLine[]): VNode[] =>
    steps(lines).map(({ line, from, to }) => {
      const { key, name, text, note, entries } = line;
      return (
        <div key={key} class={`line ${key}`}>
          <button
            type="button"
            class="sum"
            aria-expanded={opened === key}
            disabled={!entries[0]}
            onClick={() => setOpened(opened === key ? undefined : key)}
          >
            <span>{name}</span> {bar(from, to)} <span class="amount">{text}</span>
          </button>
          {note && <small>{note}</small>}
          <Entries line={line} />
        </div>
      );
    });

  return (
    <div class="panel review">
      <LeftOutNotes />
      <section aria-label="Review">
        <h2>
          {hasEnded(report) ? "Where the work went" : "So far"} <span class="muted">{`in ${report.unit}`}</span>
        </h2>
        {rows(scope)}
        {scope[0] && (
          <div class="sum total">
            <span>In the sprint</span> {bar(0, total)} <span class="amount">{`= ${formatNumber(total)}`}</span>
          </div>
        )}
        {rows(outcome)}
      </section>
      <CopyMarkdown />
    </div>
  );
}

/** Always rendered, as a print shows every list. */
function Entries({ line: { key, entries } }: { line: ReviewLine }): VNode {
  const { unit } = useMilestone().report;
  const [shown, showMore] = useShowMore(entries, FIRST_SHOWN);
  return (
    <div class="entries">
      <ul>
        {shown.map(({ issue, amount }) => (
          <li key={keyOfIssue(issue)}>
            <div class="grow">
              <IssueLink issue={issue} />
            </div>
            {issue.movedTo && (key === "carriedOver" || key === "removed") && (
              <small class="age">{`to ${issue.movedTo}`}</small>
            )}
            {unit === "points" && (
              <span class="amount">
                {key === "resized" ? formatChange(amount) : issue.unsized && !amount ? "–" : formatNumber(amount)}
              </span>
            )}
          </li>
        ))}
      </ul>
      {showMore}
      {entries[FIRST_SHOWN] && <small class="printed">{`${formatAmount(entries.length, "issues")} in all`}</small>}
    </div>
  );
}

function CopyMarkdown(): VNode {
  const { report, view } = useMilestone();
  const field = useRef<HTMLTextAreaElement>(null);
  const [copied, setCopied] = useState<{ report: unknown; worked: boolean }>();
  const worked = copied?.report === report ? copied.worked : undefined;

  async function copy(): Promise<void> {
    const textarea = field.current as HTMLTextAreaElement;
    // The text is shown only if the browser will not copy it, but it must be visible to be selected.
    Object.assign(textarea, { value: reviewMarkdown(report, view), hidden: false });
    const result = await copyField(textarea);
    textarea.hidden = result;
    setCopied({ report, worked: result });
  }

  return (
    <div class="copy">
      <Button onClick={copy}>Copy as Markdown</Button>{" "}
      <small role="status">
        {worked ? "Copied." : worked === false && "It is selected: copy it with the keyboard."}
      </small>
      <textarea ref={field} aria-label="The review as Markdown" rows={4} readOnly hidden />
    </div>
  );
}
