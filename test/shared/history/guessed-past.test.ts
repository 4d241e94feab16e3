import { describe, expect, it } from "vitest";
import { toSeconds } from "../../../shared/history/state.js";
import { timelineOf } from "../../../shared/history/timeline.js";
import { trimEvent, trimIssue } from "../../../shared/load/trim.js";
import { project } from "../../support/made-up.js";

const column = (report, key) => report.days.map((day) => day[key]);

/** The timeline of issue 1, with the events that a Snapshot of milestone 1 would use. */
function timeline({ repo }) {
  const createdAt = toSeconds(repo.milestones.get(1).created_at);
  const issue = trimIssue({ ...repo.issues.get(1), milestone: { number: 1 } }, repo.name);
  const events = repo.events.flatMap((raw) => trimEvent(raw, 1) ?? []).filter(({ at }) => at >= createdAt);
  const join = { at: createdAt, title: "v1" };
  const stays = [{ join, leave: null, notBefore: createdAt, endedAt: null, milestone: 1 }];
  return timelineOf({ issue, events, stays }, { number: 1, createdAt });
}

const guessedLabels = (p) => (timeline(p).guessedLabels ?? []).map(([name]) => name).sort();

/** Issue 1 has the label `bug` from its creation, and gets `labels` on D1. */
function labelled(labels, { created = 1 } = {}) {
  const p = project();
  p.on(created).addIssue({ labels: ["bug"] });
  p.on(1).move(1, 1);
  for (const label of labels) p.repo.label(1, label);
  return p;
}

function rename({ repo }, from, to, color = "123456") {
  repo.renameLabel(from, to);
  repo.issues.get(1).labels.find(({ name }) => name === to).color = color;
}

describe.each([
  ["newer", 1],
  ["older", -9],
])("on an issue that is %s than its milestone", (_, created) => {
  it.each([
    ["3", "storypoints:3", "ededed", []],
    ["3", "storypoints:3", "123456", []],
    ["3", "complexity/3", "123456", []],
    ["size 3", "3", "123456", []],
    ["c3", "load: 3", "123456", ["c3", "load: 3"]],
  ])("the size %s, renamed %s in colour %s, counts once", (from, to, color, guessed) => {
    const p = labelled([from], { created });
    p.on(3);
    rename(p, from, to, color);
    expect(column(p.report({ sizeLabel: "(\\d+)$" }), "scope")).toEqual([3, 3, 3]);
    expect(guessedLabels(p)).toEqual(guessed);
  });

  it("a size label that is replaced and then deleted counts once", () => {
    const p = labelled(["3"], { created });
    p.on(2).label(1, "storypoints:3");
    p.on(3).issues.get(1).labels.splice(1, 1);
    expect(column(p.report({ sizeLabel: "(\\d+)$" }), "scope")).toEqual([3, 3, 3]);
    expect(guessedLabels(p)).toEqual(["3", "storypoints:3"]);
  });

  it("a size that is renamed to another size is a guess", () => {
    const p = labelled(["size 3"], { created });
    rename(p, "size 3", "size 5", "ededed");
    expect(guessedLabels(p)).toEqual(["size 3", "size 5"]);
  });

  it("a done label that gains a prefix and a new colour keeps its date", () => {
    const p = labelled([], { created });
    p.on(3).label(1, "done");
    rename(p, "done", "✅ Status: Done");
    expect(column(p.report({ doneLabels: ["✅ Status: Done"] }), "remaining")).toEqual([1, 1, 0]);
    expect(guessedLabels(p)).toEqual([]);
  });

  it("a done label with a new name and colour is a guess", () => {
    const p = labelled([], { created });
    p.on(3).label(1, { name: "done", color: "00ff00" });
    rename(p, "done", "shipped");
    expect(guessedLabels(p)).toEqual(expect.arrayContaining(["done", "shipped"]));
  });

  it("labels that all have their events are no guess", () => {
    const p = labelled(["size 3", "ready"], { created });
    p.on(2).unlabel(1, "ready");
    p.repo.unlabel(1, "bug");
    expect(timeline(p)).toEqual({ entries: expect.any(Array) });
  });
});

describe("on an issue whose events are known from its creation", () => {
  it.each([
    ["123456", ["done", "shipped"]],
    ["ededed", []],
  ])("a done label that is renamed, in colour %s, keeps its date", (color, guessed) => {
    const p = labelled([]);
    p.on(3).label(1, "done");
    rename(p, "done", "shipped", color);
    expect(column(p.report({ doneLabels: ["shipped"] }), "remaining")).toEqual([1, 1, 0]);
    expect(guessedLabels(p)).toEqual(guessed);
  });

  it("two renamed labels of one colour are a guess", () => {
    const p = labelled(["doing", "done"]);
    p.repo.renameLabel("doing", "started");
    p.repo.renameLabel("done", "shipped");
    expect(guessedLabels(p)).toEqual(["doing", "done", "shipped", "started"]);
  });

  it("a label that went or came without an event is a guess", () => {
    const [went, came] = [labelled(["done"]), labelled([])];
    went.repo.issues.get(1).labels.pop();
    came.repo.issues.get(1).labels.push({ name: "done", color: "ededed" });
    expect([guessedLabels(went), guessedLabels(came)]).toEqual([["done"], ["done"]]);
  });

  it("an imported issue's labels, which have no events, are no guess", () => {
    const p = labelled(["size 3"]);
    p.repo.events = p.repo.events.filter(({ event }) => event !== "labeled");
    expect(guessedLabels(p)).toEqual([]);
  });
});

describe("a close", () => {
  it.each([
    [false, false, "close"],
    [true, false, undefined],
    [false, true, undefined],
  ])("with closed_at %s and an event %s is guessed: %s", (hasDate, hasEvent, guessed) => {
    const p = labelled([]);
    p.on(2).close(1);
    if (!hasDate) p.repo.issues.get(1).closed_at = null;
    if (!hasEvent) p.repo.events.pop();
    expect(p.snapshot().issues[0].guessed).toBe(guessed);
    expect(column(p.report(), "remaining")).toEqual([1, 0]);
  });
});
