import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addDays, DAY_MS } from "../../../shared/calendar/day.js";
import { zoneNamed } from "../../../shared/calendar/zone.js";
import { act, actions, WITH_EVENTS } from "../../support/actions.js";
import { project } from "../../support/made-up.js";

const RUNS = { seed: 20260302, numRuns: 300 };
const settings = fc.record({
  unit: fc.constantFrom("points" as const, "issues" as const),
  pullRequests: fc.boolean(),
  doneLabels: fc.constantFrom([], ["shipped"]),
  timeZone: fc.constantFrom("UTC", "Asia/Kathmandu", "America/Los_Angeles"),
});

function play(steps, p = project()) {
  if (p.repo.milestones.size < 2) p.repo.addMilestone("v2");
  for (const step of steps) act(p.on(new Date(p.now() + step.wait * 1000).toISOString()), step);
  return p;
}

describe("for any history", () => {
  it("later events never change an earlier day", () => {
    fc.assert(
      fc.property(actions(WITH_EVENTS), actions(WITH_EVENTS), settings, (earlier, later, view) => {
        const p = play(earlier);
        // The first size ever given turns a count of issues into one of points.
        p.add([1]);
        const before = p.report(view).days.slice(0, -1);
        const counts = (days) => days.map(({ date, scope, done, remaining }) => ({ date, scope, done, remaining }));
        expect(counts(play(later, p).report(view).days.slice(0, before.length))).toEqual(counts(before));
      }),
      RUNS,
    );
  });

  it("asOf gives the report that was given then, titles apart", () => {
    const keepingTitles = WITH_EVENTS.filter((change) => change !== "retitle");
    fc.assert(
      fc.property(actions(WITH_EVENTS), actions(keepingTitles), settings, (earlier, later, view) => {
        const p = play(earlier);
        const then = p.report(view);
        p.on(new Date(p.now() + 10_000).toISOString());
        const { fetchedAt } = then;
        expect({ ...play(later, p).report({ ...view, asOf: fetchedAt }), fetchedAt }).toEqual(then);
      }),
      { ...RUNS, numRuns: 150 },
    );
  });

  it("the last day agrees with the issue list, whichever events are lost", () => {
    const changes = [...WITH_EVENTS, "renameMilestone" as const, "renameLabel" as const];
    fc.assert(
      fc.property(actions(changes), fc.uniqueArray(fc.nat(6)), (steps, lost) => {
        const p = play(steps);
        p.repo.events = p.repo.events.filter(({ id }) => !lost.includes(id % 7));
        const members = [...p.repo.issues.values()].filter((issue) => issue.milestone === 1 && !issue.pull_request);
        const open = members.filter(({ state }) => state === "open");
        const done = members.filter(({ state_reason }) => state_reason === "completed");
        const points = [...open.flatMap(({ labels }) => [...new Set(labels.map(({ name }) => name))])]
          .map((name) => Number(name.split(" ")[1] ?? 0))
          .reduce((sum, size) => sum + size, 0);
        expect(p.report({ unit: "issues" }).days.at(-1)).toMatchObject({ remaining: open.length, done: done.length });
        const { unit, days } = p.report({ unit: "points" });
        expect([unit, days.at(-1)?.remaining]).toEqual(
          unit === "points" || points ? ["points", points] : ["issues", open.length],
        );
      }),
      RUNS,
    );
  });

  it("each day's remaining work follows from the day before and what moved", () => {
    fc.assert(
      fc.property(actions(WITH_EVENTS), settings, (steps, view) => {
        const { days, history } = play(steps).report(view);
        const derived = days.map(
          (day, row) => (days[row - 1]?.remaining ?? 0) + day.added - day.removed - day.velocity,
        );
        expect(derived).toEqual(days.map(({ remaining }) => remaining));
        expect(history.complete).toBe(true);
      }),
      RUNS,
    );
  });
});

describe("the review of any history", () => {
  const dues = fc.constantFrom(null, "2026-03-02", "2026-03-04", "2026-03-07", "2026-03-13");
  const starts = fc.constantFrom(null, "2026-03-01", "2026-03-03", "2026-03-07", "2026-04-20");
  const extras = fc.record({
    unsized: fc.constantFrom(0, 2),
    dropLabels: fc.constantFrom([], ["bug"]),
    assignee: fc.constantFrom(null, null, "ann"),
    without: fc.constantFrom([], [2]),
  });
  const histories = fc
    .tuple(actions(WITH_EVENTS), actions(WITH_EVENTS, 8), dues, fc.boolean(), fc.array(fc.nat(8), { maxLength: 8 }))
    .map(([steps, later, due, isClosed, parents]) => {
      const p = play(steps, project({ due }));
      if (isClosed) p.repo.closeMilestone(1);
      play(later, p);
      for (const [index, parent] of parents.entries()) Object.assign(p.repo.issues.get(index + 1) ?? {}, { parent });
      return p;
    });

  it("balances, and agrees with the totals and with its issues", () => {
    const seen = new Set();
    fc.assert(
      fc.property(histories, settings, extras, starts, (p, view, extra, start) => {
        const { review, totals, issues, progress } = p.report({ ...view, ...extra, start });
        const { committed, added, resized, removed, done, carriedOver, open } = review;
        expect(committed + added + resized - removed).toBeCloseTo(done + carriedOver + open);
        expect(Math.min(committed, added, removed, done, carriedOver, open)).toBeGreaterThanOrEqual(0);
        expect(open).toBeCloseTo(totals.remaining);
        expect(carriedOver).toBeCloseTo(progress.carriedOver);
        expect(issues.filter((issue) => issue.review?.outcome === "open")).toHaveLength(totals.open);
        for (const [figure, amount] of Object.entries(review)) if (amount !== 0) seen.add(figure);
      }),
      { ...RUNS, numRuns: 500 },
    );
    expect(seen.size).toBe(7);
  });
});

describe("in any zone", () => {
  const zones = fc.constantFrom(...Intl.supportedValuesOf("timeZone"));
  const instants = fc.integer({ min: Date.parse("2008-01-01"), max: Date.parse("2030-01-01") });
  const dateIn = (timeZone: string, instant: number) => new Date(instant).toLocaleDateString("sv", { timeZone });

  it("no day is lost or doubled", () => {
    fc.assert(
      fc.property(zones, instants, fc.nat(400), (timeZone, created, length) => {
        const p = project({ created: new Date(created).toISOString() });
        p.on(new Date(created + length * DAY_MS).toISOString());
        const dates = p.report({ timeZone }).days.map(({ date }) => date);
        expect(dates).toEqual(dates.map((_, row) => addDays(dateIn(timeZone, created), row)));
        expect(dates.at(-1)).toBe(dateIn(timeZone, p.now()));
      }),
      { ...RUNS, numRuns: 100 },
    );
  });

  it.each([
    ["America/Sao_Paulo", 2017, "skips midnight"],
    ["America/Havana", 2024, "has midnight twice"],
    ["Pacific/Apia", 2011, "skipped a day"],
    ["Australia/Lord_Howe", 2025, "shifts half an hour"],
  ])("days begin when Intl says so in %s, which in %i %s", (timeZone, year) => {
    const zone = zoneNamed(timeZone);
    const format = new Intl.DateTimeFormat("sv", { timeZone });
    const first = Date.UTC(year, 0, 2) / DAY_MS;
    const edges = Array.from({ length: 366 }, (_, offset) => zone.startOf(first + offset)).flatMap((at) => [
      at - 1,
      at,
    ]);
    expect(edges.map((at) => zone.dayOf(at))).toEqual(edges.map((at) => Date.parse(format.format(at)) / DAY_MS));
  });
});
