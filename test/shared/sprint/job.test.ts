import { expect, test } from "vitest";
import { jobOfDay } from "../../../shared/sprint/job.js";
import { project } from "../../support/made-up.js";
import { teamReport } from "./support.js";

test.each([
  ["before its start", 4, {}, "planning"],
  ["on its first day", 3, { asOf: "2026-03-02" }, "planning"],
  ["on its second day", 3, { asOf: "2026-03-03" }, "standup"],
  ["on its first working day, after a holiday", 3, { asOf: "2026-03-03", holidays: "2026-03-02" }, "planning"],
  ["on its due day, with work open", 3, { asOf: "2026-03-13" }, "standup"],
  ["past due, with its leftovers not moved", 3, { asOf: "2026-03-14" }, "review"],
  ["once closed", 2, {}, "review"],
  ["with all that is open cut as a what-if", 3, { without: "1,3,4,5,6,7,8" }, "standup"],
  ["filtered to someone who has finished", 3, { assignee: "ann", without: "", label: "size 2" }, "standup"],
])("a sprint %s", (_, sprint, settings, job) => {
  expect(jobOfDay(teamReport(sprint, settings))).toBe(job);
});

test("a sprint whose work has all gone is reviewed on its due day, though nobody has closed it", () => {
  const p = project({ title: "Sprint 1", due: "2026-03-13" });
  p.add(2);
  p.on(3).close(1);
  p.on(12).move(2, null);
  expect(jobOfDay(p.report())).toBe("review");
});
