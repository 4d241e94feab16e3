import { describe, expect, it } from "vitest";
import { writeDigest } from "../../../shared/digest/digest.js";
import { gatherFacts } from "../../../shared/digest/gather.js";
import { digestMarkdown } from "../../../shared/digest/markdown.js";
import { BurnlineError } from "../../../shared/errors.js";
import { DEFAULT_VIEW } from "../../../shared/view/view.js";
import { project } from "../../support/made-up.js";
import { sprintTeam } from "../../support/sprints.js";

/** Gives a function that writes the team's next digest, as a server that keeps a record does. */
function digestsOf(p, { keepsRecord = true } = {}) {
  let last = null;
  return async (current = 1, alter = (snapshot) => snapshot) => {
    const read = async (selector) => alter(p.snapshot(selector === "current" ? current : Number(selector)));
    const facts = await gatherFacts({ read, view: DEFAULT_VIEW, now: p.now, last });
    if (keepsRecord) last = JSON.parse(JSON.stringify(facts.coverage));
    const digest = writeDigest(facts, "https://burn.example/b");
    const lines = digest.sections.flatMap(({ heading, groups }) => [
      heading,
      ...groups.map(({ text, items }) => [text, ...items.map(({ name }) => name)].join(" ").trim()),
    ]);
    return { ...digest, lines, markdown: digestMarkdown(digest) };
  };
}

/** Monday 2 to Friday 13 March, with five issues of 1, 2, 3, 5 and 8 points. */
function sprint() {
  const p = project({ title: "Sprint 1", due: "2026-03-13" });
  p.add([1, 2, 3, 5, 8]);
  return p;
}

describe("what changed", () => {
  it("says why a parent or a sub-issue counts for less than it seems to", async () => {
    const p = sprint();
    const add = (labels, parent = null) => p.repo.addIssue({ title: "Work", milestone: 1, labels, parent });
    const [sized, bare] = [add(["size: 5"]), add([])];
    const family = [sized, add(["size: 3"], sized), add([], sized), bare, add(["size: 1"], bare)];
    for (const number of family) p.on("2026-03-05").close(number);
    const [done] = (await digestsOf(p)()).sections[0].groups;
    expect(done.text).toBe("Done: 5 issues, 6 points");
    expect(Object.fromEntries(done.items.map(({ name, detail }) => [name, detail]))).toEqual({
      "#6": "2 pts, 5 with sub-issues",
      "#7": "sized by its sub-issues",
      "#8": "3 pts",
      "#9": "sized by its parent or sub-issues",
      "#10": "1 pt",
    });
  });

  it("leads with the verdict, and on a first Monday covers the time since Friday", async () => {
    const p = sprint();
    p.on("2026-03-05").close(1);
    p.on("2026-03-06").close(2);
    p.on("2026-03-07").close(3);
    p.on("2026-03-08").label(5, "blocked");
    p.repo.assign(5, "ann");
    p.add([2]);
    p.on("2026-03-09T09:00:00Z");
    const { markdown, verdict } = await digestsOf(p)();
    expect(verdict).toBe(p.report().verdict);
    const issue = (number) => `- [#${number}](https://github.com/acme/app/issues/${number}) Issue ${number}`;
    expect(markdown.trimEnd().split("\n\n")).toEqual([
      expect.stringMatching(/^## .*Sprint 1 \(acme\/app\)$/),
      verdict,
      "So far 6 of 21 points done · 5 working days left",
      "**Since Fri 6 Mar**",
      "Done: 2 issues, 5 points",
      `${issue(3)} (3 pts)\n${issue(2)} (2 pts)`,
      "Added: 1 issue, 2 points",
      `${issue(6)} (2 pts)`,
      "**Blocked: 1 issue**",
      `${issue(5)} (ann)`,
      "[Open in Burnline](https://burn.example/b/#/acme/app/1)",
    ]);
  });

  it("lists each change once, whether it came before or after that day's digest", async () => {
    const p = sprint();
    const next = digestsOf(p);
    p.on("2026-03-04T08:00:00Z").close(1);
    p.on("2026-03-04T09:00:00Z");
    expect((await next()).lines).toEqual(["Since yesterday", "Done: 1 issue, 1 point #1"]);
    p.repo.close(2);
    p.on("2026-03-05T09:00:00Z");
    expect((await next()).lines).toEqual(["Since the last digest (yesterday)", "Done: 1 issue, 2 points #2"]);
    p.on("2026-03-10T09:00:00Z");
    expect((await next()).lines).toEqual(["Since the last digest (Thu 5 Mar)", "Nothing has changed."]);
  });

  it("lists nothing as done or added that no longer is", async () => {
    const p = sprint();
    p.on("2026-03-04T10:00:00Z").close(1);
    const [visitor] = p.add([3]);
    p.on("2026-03-04T11:00:00Z").reopen(1);
    p.repo.move(visitor, null);
    p.repo.close(2, "not_planned");
    p.on("2026-03-05T09:00:00Z");
    expect((await digestsOf(p)()).lines.slice(1)).toEqual([
      "Reopened: 1 issue, 1 point #1",
      "Dropped: 1 issue, 2 points #2",
    ]);
  });

  it("says that data is stale, and lists in the next digest what it had missed", async () => {
    const p = sprint();
    const next = digestsOf(p);
    p.on("2026-03-03T15:00:00Z");
    const old = { ...p.snapshot(), stale: true };
    p.on("2026-03-03T16:00:00Z").close(4);
    p.on("2026-03-04T09:00:00Z");
    const stale = await next(1, () => old);
    expect(stale.notes).toContain("Stale: GitHub could not be read, so this is as of 2026-03-03 15:00 UTC.");
    expect(stale.lines).toContain("No change is known.");
    p.on("2026-03-05T09:00:00Z");
    expect((await next()).lines).toContain("Done: 1 issue, 5 points #4");
  });

  it("says that history is still loading", async () => {
    const p = sprint();
    p.on(3);
    const { notes } = await digestsOf(p)(1, (all) => ({ ...all, history: { ...all.history, loading: true } }));
    expect(notes.join()).toContain("History is still loading");
  });

  it("names a project's drafts and hidden items without a number", async () => {
    const p = sprint();
    p.on(3).close(1);
    p.repo.close(2);
    const { lines } = await digestsOf(p)(1, ({ issues: [a, b, ...rest], ...snapshot }) => ({
      ...snapshot,
      issues: [{ ...a, number: -1, draft: true }, { ...b, number: -2, hidden: true, title: "" }, ...rest],
    }));
    expect(lines[1]).toBe("Done: 2 issues, 3 points Hidden item Draft");
  });
});

describe("the review", () => {
  // Sprint 1 ends on Friday 16 January, with three issues done and two carried over.
  const REVIEW = [
    "Review of Sprint 1",
    "3 of 5 done, 2 carried over",
    "Committed: 5 issues",
    "Done: 3 issues",
    "Carried over: 2 issues (2 issues to Sprint 2) #4 #5",
  ];
  const hasReview = ({ lines }) => lines.includes(REVIEW[0]);

  it.each([true, false])("comes once, after current has moved on (with a record: %s)", async (keepsRecord) => {
    const p = sprintTeam([3]);
    const next = digestsOf(p, { keepsRecord });
    p.on("2026-01-19T09:00:00Z");
    const monday = await next(2);
    expect(monday.title).toContain("Sprint 2");
    expect(monday.lines).toEqual(REVIEW);
    expect(monday.chart.plan).toBe("1");
    p.on("2026-01-20T09:00:00Z");
    expect(hasReview(await next(2))).toBe(false);
  });

  it("comes once where the sprint stays current, and never shows carry-over as done", async () => {
    const p = sprintTeam([3]);
    const next = digestsOf(p);
    p.on("2026-01-16T17:00:00Z");
    const friday = await next(1);
    expect(friday.title).toBe("Carried over: Sprint 1 (acme/app)");
    expect(friday.lines.slice(0, 2)).toEqual(["Since yesterday", "Carried over: 2 issues #4 #5"]);
    expect(hasReview(friday)).toBe(true);
    p.on("2026-01-19T09:00:00Z");
    expect(hasReview(await next(2))).toBe(false);
  });

  it("follows a sprint that current left for a milestone of another series", async () => {
    const p = sprint();
    const release = p.repo.addMilestone("v2.0");
    p.repo.addIssue({ milestone: release });
    const next = digestsOf(p);
    p.on("2026-03-12");
    expect(hasReview(await next(1))).toBe(false);
    p.on("2026-03-24");
    expect((await next(release)).lines).toContainEqual(expect.stringMatching(/^Still open: 19 points/));
    expect(hasReview(await next(release))).toBe(false);
  });

  it("waits for fresh data, and outlasts a sprint that cannot be read for now", async () => {
    const p = sprintTeam([3]);
    const next = digestsOf(p);
    p.on("2026-01-19T09:00:00Z");
    expect(hasReview(await next(2, (snapshot) => ({ ...snapshot, stale: true })))).toBe(false);
    p.on("2026-01-20T09:00:00Z");
    const failing = (snapshot) => {
      if (snapshot.milestone.number === 2) return snapshot;
      throw new BurnlineError("timeout", "", { status: 504, temporary: true });
    };
    expect(hasReview(await next(2, failing))).toBe(false);
    p.on("2026-01-21T09:00:00Z");
    expect(hasReview(await next(2))).toBe(true);
  });
});
