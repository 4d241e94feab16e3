import { expect, it } from "vitest";
import { countRows } from "../../../client/overview/rows.js";

it("calls rows milestones only if none is a project's", () => {
  const rows = (...repos) => repos.map((repo) => ({ repo })) as never;
  expect(countRows(rows("acme/app", "acme/api"), false)).toBe("2 open milestones");
  expect(countRows(rows("acme/app", "projects/acme/5"), false)).toBe("2 open plans");
  expect(countRows(rows("projects/acme/5"), true)).toBe("1 plan");
});
