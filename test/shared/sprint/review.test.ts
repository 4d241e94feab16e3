import { expect, test } from "vitest";
import { doneBeforeStartNote } from "../../../shared/sprint/left-out.js";
import { reviewSum } from "../../../shared/sprint/review.js";
import { reviewMarkdown } from "../../../shared/sprint/review-markdown.js";
import { project } from "../../support/made-up.js";
import { teamReport } from "./support.js";

/** One issue for each figure. It was due on day 12, and is seen on day 16. */
function untidy(title = "Five") {
  const p = project({ title: "Sprint 1", due: "2026-03-13" });
  const next = p.repo.addMilestone("Sprint 2", { due: "2026-03-27" });
  p.add([5, 3, 2, 8, 1]);
  p.repo.retitle(1, title);
  p.on(3).close(1);
  p.add([2]);
  p.on(4).move(3, null);
  p.repo.unlabel(4, "size 8");
  p.repo.label(4, "size 5");
  p.on(12).move(4, next);
  p.repo.move(5, null);
  p.on(15).close(2);
  p.on(16);
  return p;
}

test("work that was finished before the start is named, as the chart has it and the review does not", () => {
  const p = project({ due: "2026-03-13", created: -5, description: "start: 2026-03-02" });
  p.repo.close(p.add([2, 3])[0]);
  p.on(2);
  expect(doneBeforeStartNote(p.report())).toContain("1 issue (2 points) finished before the start");
  expect(doneBeforeStartNote(untidy().report())).toBe("");
});

test("each figure is the sum of its issues, and says what it would hide", () => {
  const { scope, total, outcome } = reviewSum(untidy().report());
  const brief = ({ name, text, entries, note }) => [
    name,
    text,
    entries.map(({ issue, amount }) => `#${issue.number} ${amount}`).join(),
    note,
  ];
  expect([...scope.map(brief), total, ...outcome.map(brief)]).toEqual([
    ["Committed", "19", "#4 8,#1 5,#2 3,#3 2,#5 1", ""],
    ["Added", "+2", "#6 2", ""],
    ["Resized", "−3", "#4 -3", ""],
    ["Removed", "−2", "#3 2", ""],
    16,
    ["Done", "8", "#1 5,#2 3", "3 points after the due day"],
    ["Carried over", "6", "#4 5,#5 1", "1 issue to Sprint 2, 1 to no milestone (such as the backlog)"],
    ["Still open", "2", "#6 2", "not finished, and not moved to another sprint"],
  ]);
});

test("the Markdown has the sum and the issues, and keeps users' text as text", () => {
  const text = reviewMarkdown(untidy("<img src=x> [a](b) | *c* @ann #9\n# d").report());
  expect(text).toContain(
    "| Removed | −2 |  |\n| **In the sprint** | **16** | |\n| Done | 8 | 3 points after the due day |",
  );
  expect(text).toContain(
    "### Carried over\n\n- [#4](https://github.com/acme/app/issues/4) Issue 4 (5), moved to Sprint 2\n",
  );
  expect(text).toContain(") \\<img src=x\\> \\[a\\](b) \\| \\*c\\* @\u2060ann \\#9 \\# d (5)\n");
});

test("the Markdown names filters and what-ifs", () => {
  const view = { assignee: "bob", without: ["4"] };
  const text = reviewMarkdown(teamReport(3, view), view);
  expect(text).toContain("acme/team · 2 Mar 2026 to 13 Mar 2026 · assignee: bob · as of 11 Mar 2026");
  expect(text).toContain(
    "What-if: 1 issue (3 points) is left out of every figure here. The team really committed to 11.\n\n|",
  );
  expect(text).toContain("### What-if: 1 issue left out\n\n- [#4](https://github.com/acme/team/issues/4) Export\n");
});
