import { sprintsFrom } from "../../server/fake/board.js";
import { type FakeGitHub, type FakeGitHubOptions, startFakeGitHub } from "../../server/fake/github.js";
import type { FakeRepo, NewIssue } from "../../server/fake/repo.js";
import { graphql } from "./graphql.js";

const STATUSES = ["Todo", "In progress", "In review", "Done"];

/**
 * Adds the project acme/5, with no items, and the empty repos acme/web and acme/api (private). Its fields are Status,
 * Estimate, and Sprint with "Sprint 1" to "Sprint 4": two weeks each, from `start`.
 */
export function addTypicalBoard(github: FakeGitHub, { owner = "acme", number = 5, start = "2026-03-02" } = {}) {
  const [web, api] = ["web", "api"].map((name) =>
    github.addRepo({
      recorded_at: `${start}T00:00:00Z`,
      repo: { full_name: `${owner}/${name}`, private: name === "api" },
      milestones: [],
      issues: [],
      events: [],
    }),
  );
  const board = github.addBoard({ owner, number, title: "Roadmap" });
  board.addSelectField("Status", STATUSES);
  board.addIterationField("Sprint", sprintsFrom(start, 4));
  board.addField("Estimate");

  /** Opens an issue, in acme/web by default, and puts it on the board as Todo. Gives the item's id. */
  const addIssue = (values = {}, { repo = web, ...issue }: NewIssue & { repo?: FakeRepo } = {}): string =>
    board.add(repo, repo.addIssue(issue), { Status: "Todo", ...values });
  return { board, web, api, addIssue };
}

/**
 * A fake GitHub with the typical board, and a clock that stands on the morning of Sprint 1's first day until it is set.
 *
 *     const { github, board, addIssue, clock } = await startBoard();
 *     const id = addIssue({ Sprint: "Sprint 1", Estimate: 3 });
 *     clock.set("2026-03-04T10:00:00Z");
 *     board.finish(id);
 *
 * For a server in front of it: `startServer({ github, recordings: [], runtime: { now: clock.now }, options })`.
 */
export async function startBoard(options: FakeGitHubOptions = {}) {
  let time = Date.parse("2026-03-02T08:00:00Z");
  const clock = {
    now: () => time,
    set(to: string | number) {
      time = new Date(to).getTime();
    },
    advance(ms: number) {
      time += ms;
    },
  };
  const github = await startFakeGitHub([], { graphql, now: clock.now, ...options });
  return { github, clock, ...addTypicalBoard(github) };
}
