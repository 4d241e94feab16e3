import { pick, seededRandom } from "../../../shared/forecast/random.js";
import { exists, type FakeBoard } from "../board.js";
import type { FakeRepo } from "../repo.js";
import { FOX, HERON, type Idea, ideasOf, KINDS, LYNX, PARROT, SIZES, type Topics } from "./cast.js";

export const STATUSES = ["Todo", "In progress", "In review", "Done"];

const PEOPLE = [LYNX, HERON, FOX, PARROT];
const IN_PROGRESS_AT_ONCE = 3;
const IN_REVIEW_AT_ONCE = 2;

/** Does a made-up team's work on a project. Each method takes an iteration's title. */
export class BoardTeam {
  readonly #random = seededRandom(5);
  readonly #repos: { readonly repo: FakeRepo; readonly ideas: Idea[] }[];

  constructor(
    private readonly board: FakeBoard,
    repos: readonly (readonly [FakeRepo, Topics])[],
  ) {
    this.#repos = repos.map(([repo, topics]) => ({ repo, ideas: ideasOf(topics) }));
  }

  file(sprint: string, { pullRequest = false } = {}): void {
    const { repo, ideas } = pick(
      this.#random,
      this.#repos.filter((each) => each.ideas.length > 0),
    );
    const [{ title, kind }] = ideas.splice(Math.floor(this.#random() * ideas.length), 1) as [Idea];
    const number = repo.addIssue({ title, labels: [KINDS[kind]], pullRequest });
    this.board.add(repo, number, { Status: "Todo", Sprint: sprint, Estimate: pick(this.#random, SIZES) });
  }

  draft(sprint: string, title: string): void {
    this.board.addDraft(title, { Status: "Todo", Sprint: sprint, Estimate: 2 });
  }

  /** Finishes the `count` issues that are furthest along, and moves others up behind them. */
  work(sprint: string, count: number): void {
    const { board } = this;
    const inOrder = ["In review", "In progress"].flatMap((status) => this.#issues(sprint, status));
    for (const id of inOrder.slice(0, count)) board.finish(id);
    const toReview = IN_REVIEW_AT_ONCE - this.#issues(sprint, "In review").length;
    for (const id of this.#issues(sprint, "In progress").slice(0, Math.min(toReview, 1)))
      board.set(id, { Status: "In review" });
    const toStart = IN_PROGRESS_AT_ONCE - this.#issues(sprint, "In progress").length;
    for (const id of this.#issues(sprint, "Todo").slice(0, toStart)) {
      const { content } = board.item(id);
      if (content.kind === "issue") content.repo.assign(content.number, pick(this.#random, PEOPLE));
      board.set(id, { Status: "In progress" });
    }
  }

  /** An issue turns out to be larger than was thought. */
  grow(sprint: string): void {
    const id = this.#issues(sprint, "In progress").at(-1);
    if (id) this.board.set(id, { Estimate: 8 });
  }

  postpone(sprint: string): void {
    const id = this.#issues(sprint, "Todo").at(-1);
    if (id) this.board.set(id, { Sprint: null });
  }

  carryOver(sprint: string, next: string): void {
    for (const id of this.#items(sprint))
      if (this.board.get(id, "Status") !== "Done") this.board.set(id, { Sprint: next });
  }

  archive(sprint: string): void {
    for (const id of this.#items(sprint)) this.board.archive(id);
  }

  #items(sprint: string): string[] {
    return [...this.board.items.values()]
      .filter(exists)
      .flatMap(({ id }) => (this.board.get(id, "Sprint") === sprint ? id : []));
  }

  /** Nobody starts on a draft. */
  #issues(sprint: string, status: string): string[] {
    const { board } = this;
    return this.#items(sprint).filter(
      (id) => board.item(id).content.kind === "issue" && board.get(id, "Status") === status,
    );
  }
}
