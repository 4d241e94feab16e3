import { describe, expect, it } from "vitest";
import { summarize } from "../../../server/cli/summary.js";
import { buildReport } from "../../../shared/report/report.js";
import { resolveView } from "../../../shared/view/resolve.js";
import { project, snapshotOf } from "../../support/made-up.js";
import { smallProject } from "./project.js";

const snapshot = snapshotOf(smallProject(), 1);

function text(settings = {}, fields = {}) {
  const view = resolveView(settings);
  return summarize({ ...buildReport(snapshot, view), ...fields }, view);
}

describe("a report as text", () => {
  it("says when it is filtered, past or a what-if, and not otherwise", () => {
    expect(text()).not.toMatch(/Counting|As of|what if/);
    expect(
      text({ assignee: "user-1", label: "bug", pullRequests: true, asOf: "2026-03-03", due: "2026-03-20" }),
    ).toMatch(
      /Counting +pull requests as well as issues; only assignee user-1; only label bug\n.*As of +2026-03-03.*Due +2026-03-20 \(what if\)/s,
    );
  });

  it("does not say that open work needs a pace of 0", () => {
    expect(text({}, { pace: { soFar: 1, needed: 0.001 } })).toContain("under 0.01 needed");
  });

  it("lists everyone with open work, and cuts the list among those with none", () => {
    const people = (count, open) =>
      Array.from({ length: count }, (_, index) => ({ login: `has-${open}-${index}`, open, closed: 1, percent: 50 }));
    const shown = text({}, { people: [...people(20, 0), ...people(10, 1)] });
    expect(shown.match(/has-\d/g)).toEqual(Array(10).fill("has-1"));
    expect(shown).toContain("and 20 more");
  });

  it("rounds odds and ranges as the page does", () => {
    const shown = text({}, { forecast: { onTime: 0.001 }, velocity: { usual: { low: 8.8, likely: 14.6, high: 22 } } });
    expect(shown).toMatch(/Usual sprint +15 points \(9 to 22\).*On time +Under 1% likely/s);
  });

  it("does not call carry-over finished", () => {
    const p = project({ title: "Sprint 1", due: "2026-03-06" });
    const [done, left] = p.add([2, 8]);
    p.on(2).close(done);
    p.on(5).move(left, null);
    const shown = summarize(p.report(), resolveView({}));
    expect(shown).toMatch(/8 carried over\n.*█▇▇▇▇ remaining work.*Ended +2026-03-06/s);
    expect(shown).not.toMatch(/Finished|0 remaining/);
  });

  it("lists a parent with what its sub-issues leave of its size", () => {
    const p = project();
    const [parent] = p.add([8]);
    p.repo.addIssue({ milestone: 1, parent, labels: ["size 5"] });
    expect(summarize(p.report(), resolveView({}))).toContain("#1  3 pts (8 with sub-issues)");
  });

  it("adds up a sprint's review", () => {
    expect(text()).toContain("5 committed + 5 added = 2 done + 8 open");
  });

  it("lists scope changes in one order, whichever came first", () => {
    const changes = [
      { kind: "removed", delta: -2 },
      { kind: "added", delta: 3 },
    ];
    expect(text({ kind: "release" }, { changes })).toContain("+3 added, −2 removed");
  });
});
