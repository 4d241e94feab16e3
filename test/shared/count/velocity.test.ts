import { describe, expect, it } from "vitest";
import { sprintTeam } from "../../support/sprints.js";

describe("velocity", () => {
  it("lists the earlier sprints, oldest first, and takes the usual from the last six", () => {
    const team = sprintTeam([30, 4, 5, 6, 7, 8, 9]);
    team.on(team.startOf(8));
    const { velocity, issues } = team.report({}, 8);
    expect(velocity.sprints.map(({ review }) => review.done)).toEqual([30, 4, 5, 6, 7, 8, 9]);
    expect(velocity.sprints[1]).toEqual({
      number: 2,
      title: "Sprint 2",
      start: "2026-01-19",
      due: "2026-01-30",
      review: { committed: 6, added: 0, resized: 0, removed: 0, done: 4, carriedOver: 2, open: 0 },
    });
    expect(velocity.usual).toEqual({ low: 4.8, likely: 6.5, high: 8.3 });
    expect(issues.map(({ timesCarried }) => timesCarried)).toEqual([7, 7]);
  });

  it("is scaled to the sprint's working days", () => {
    const team = sprintTeam([8, 8]);
    team.on(team.startOf(3));
    expect(team.report({ holidays: ["2026-02-09..2026-02-13"] }, 3).velocity.usual.likely).toBe(4);
  });

  it("counts only what was done by the due day as usual", () => {
    const team = sprintTeam([4]);
    team.on("2026-01-16T13:00:00Z").move(team.leftovers[0], 1);
    team.on("2026-01-20").close(team.leftovers[0]);
    const { sprints, usual } = team.report({}, 2).velocity;
    expect([sprints[0].review.done, usual.likely]).toEqual([5, 4]);
  });

  it("hides under asOf what earlier sprints did later", () => {
    const team = sprintTeam([4, 5, 6]);
    const done = (asOf) => team.report({ asOf }, 4).velocity.sprints.map(({ review }) => review.done);
    expect([done("2026-01-10"), done("2026-01-20"), done(null)]).toEqual([[], [4], [4, 5, 6]]);
  });

  it("follows the filters, and is empty for a release", () => {
    const team = sprintTeam([4]);
    team.repo.assign(1, "ann");
    team.on(team.startOf(2));
    expect(team.report({ assignee: "ann" }, 2).velocity.sprints[0].review.done).toBe(1);
    expect(team.report({ kind: "release" }, 2).velocity).toEqual({ sprints: [], usual: null });
  });
});
