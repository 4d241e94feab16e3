import { onTestFinished } from "vitest";
import type { FakeGitHubOptions } from "../../server/fake/github.js";
import { startBoard } from "./boards.js";

/**
 * The typical board on the third day of Sprint 2, closed when the test ends. That sprint holds 11 points: 3 done and
 * 2 open in acme/web, 5 open in the private acme/api, and a draft of 1. Sprint 1 holds one done item of acme/api.
 * All that belongs to acme/api has "secret" in it.
 */
export async function startSprintBoard(options: FakeGitHubOptions = {}) {
  const world = await startBoard(options);
  const { github, board, api, addIssue, clock } = world;
  onTestFinished(github.close);
  const secret = (word) => ({
    repo: api,
    title: `A secret ${word}`,
    labels: [`secret-${word}`],
    assignees: [`secret-${word}`],
  });
  const old = addIssue({ Sprint: "Sprint 1", Estimate: 8 }, secret("past"));
  clock.set("2026-03-10T10:00:00Z");
  board.finish(old);
  clock.set("2026-03-16T08:00:00Z");
  const done = addIssue({ Sprint: "Sprint 2", Estimate: 3 }, { title: "Log in", assignees: ["ann"] });
  const open = addIssue({ Sprint: "Sprint 2", Estimate: 2 }, { title: "Log out", assignees: ["ann"], labels: ["bug"] });
  const hidden = addIssue({ Sprint: "Sprint 2", Estimate: 5 }, secret("plan"));
  board.addDraft("Write the notes", { Sprint: "Sprint 2", Estimate: 1, Status: "Todo" });
  clock.set("2026-03-17T10:00:00Z");
  board.finish(done);
  clock.set("2026-03-18T10:00:00Z");
  const idOf = (title: string): string => board.choice("Sprint", title).id;
  return { ...world, items: { done, open, hidden }, idOf };
}
