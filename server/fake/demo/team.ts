import { pick, type Random, seededRandom } from "../../../shared/forecast/random.js";
import { type FakeRepo, type Issue, timestamp } from "../repo.js";
import { KINDS, size } from "./cast.js";
import type { RepoPlan } from "./plans.js";

const SIZES = [1, 2, 2, 3, 3, 3, 3, 5, 5];
const SHARE_ASSIGNED_AT_ONCE = 0.25;
const SHARE_OF_SUB_ISSUES = 0.3;

/** Does a made-up team's work on a repository. Each method takes a milestone's number. */
export class Team {
  readonly #repo: FakeRepo;
  readonly #plan: RepoPlan;
  readonly #now: () => number;
  readonly #random: Random;
  readonly #ideas: { title: string; kind: keyof typeof KINDS }[];

  constructor(repo: FakeRepo, plan: RepoPlan, now: () => number) {
    this.#repo = repo;
    this.#plan = plan;
    this.#now = now;
    this.#random = seededRandom(plan.seed);
    const { subjects, templates } = plan.topics;
    this.#ideas = subjects.flatMap((subject) =>
      templates.map(([kind, text]) => ({ kind, title: text.replace("%", subject) })),
    );
  }

  file(milestone: number): void {
    const random = this.#random;
    const [idea] = this.#ideas.splice(Math.floor(random() * this.#ideas.length), 1);
    if (!idea) throw new Error(`The demo has too few titles for ${this.#plan.name}.`);
    const parents = this.#issues(milestone, "open").filter(({ parent }) => !parent);
    this.#repo.addIssue({
      title: idea.title,
      milestone,
      labels: [KINDS[idea.kind], size(pick(random, SIZES))],
      assignees: random() < SHARE_ASSIGNED_AT_ONCE ? [pick(random, this.#plan.people)] : [],
      parent: random() < SHARE_OF_SUB_ISSUES ? parents.at(-1)?.number : null,
    });
  }

  /** Someone takes the oldest issue that nobody has. */
  takeUp(milestone: number): void {
    const issue = this.#issues(milestone, "open").find(({ assignees }) => assignees.length === 0);
    if (issue) this.#repo.assign(issue.number, pick(this.#random, this.#plan.people));
  }

  finish(milestone: number): void {
    this.takeUp(milestone);
    const open = this.#issues(milestone, "open");
    const issue = open.find(
      ({ number, assignees }) => assignees.length > 0 && !open.some(({ parent }) => parent === number),
    );
    if (!issue) return;
    this.#repo.close(issue.number);
    this.#repo.commits.push({
      date: timestamp(this.#now()),
      message: `Fix #${issue.number}`,
      author: issue.assignees[0],
    });
  }

  commit(milestone: number): void {
    const started = this.#issues(milestone, "open").filter(({ assignees }) => assignees.length > 0);
    if (started.length === 0) return;
    const { number, assignees } = pick(this.#random, started);
    this.#repo.commits.push({ date: timestamp(this.#now()), message: `Work on #${number}`, author: assignees[0] });
  }

  drop(milestone: number): void {
    const issue = this.#issues(milestone, "open").at(-1);
    if (issue) this.#repo.close(issue.number, "not_planned");
  }

  /** An issue turns out to be larger than was thought. */
  grow(milestone: number): void {
    const issue = this.#issues(milestone, "open").at(-2);
    if (!issue) return;
    for (const { name } of issue.labels.filter((label) => label.name.startsWith("size")))
      this.#repo.unlabel(issue.number, name);
    this.#repo.label(issue.number, size(8));
  }

  reopen(milestone: number): void {
    const issue = this.#issues(milestone, "closed").find(({ state_reason }) => state_reason === "completed");
    if (issue) this.#repo.reopen(issue.number);
  }

  postpone(milestone: number, next: number | null): void {
    const issue = this.#issues(milestone, "open").at(-3);
    if (issue) this.#repo.move(issue.number, next);
  }

  release(milestone: number): void {
    for (const { number } of this.#issues(milestone, "open")) this.#repo.close(number);
    this.#repo.closeMilestone(milestone);
  }

  #issues(milestone: number, state: Issue["state"]): Issue[] {
    return [...this.#repo.issues.values()].filter((issue) => issue.milestone === milestone && issue.state === state);
  }
}
