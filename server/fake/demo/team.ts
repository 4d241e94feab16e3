import { pick, type Random, seededRandom } from "../../../shared/forecast/random.js";
import type { RecordedLabel } from "../recording.js";
import { type FakeRepo, type Issue, timestamp } from "../repo.js";
import { BLOCKED, type Idea, ideasOf, KINDS, SIZES, size } from "./cast.js";
import type { RepoPlan } from "./plans.js";

const SHARE_ASSIGNED_AT_ONCE = 0.25;
const SHARE_OF_SUB_ISSUES = 0.3;
const LARGE = 8;
/** The sub-issues of a large issue, with their sizes. */
const PARTS = { "back end": 3, screens: 3, rollout: 2 };

const isSize = ({ name }: RecordedLabel): boolean => name.startsWith("size");
const isBlocked = ({ labels }: Issue): boolean => labels.some(({ name }) => name === BLOCKED.name);

/** Does a made-up team's work on a repository. Each method takes a milestone's number. */
export class Team {
  readonly #repo: FakeRepo;
  readonly #plan: RepoPlan;
  readonly #now: () => number;
  readonly #random: Random;
  readonly #ideas: Idea[];

  constructor(repo: FakeRepo, plan: RepoPlan, now: () => number) {
    this.#repo = repo;
    this.#plan = plan;
    this.#now = now;
    this.#random = seededRandom(plan.seed);
    this.#ideas = ideasOf(plan.topics);
  }

  file(milestone: number): void {
    const random = this.#random;
    const idea = this.#nextIdea();
    const parents = this.#issues(milestone, "open").filter(({ parent }) => !parent);
    this.#repo.addIssue({
      title: idea.title,
      milestone,
      labels: [KINDS[idea.kind], size(pick(random, SIZES))],
      assignees: random() < SHARE_ASSIGNED_AT_ONCE ? [pick(random, this.#plan.people)] : [],
      parent: random() < SHARE_OF_SUB_ISSUES ? parents.at(-1)?.number : null,
    });
  }

  /** Files an issue that stands alone and that nobody has yet. */
  plan(milestone: number, { sized = true, label }: { sized?: boolean; label?: RecordedLabel } = {}): void {
    const { title, kind } = this.#nextIdea();
    const labels = [KINDS[kind], ...(sized ? [size(pick(this.#random, SIZES))] : []), ...(label ? [label] : [])];
    this.#repo.addIssue({ title, milestone, labels });
  }

  sizeTheRest(milestone: number): void {
    for (const { number, labels } of this.#issues(milestone, "open")) {
      if (!labels.some(isSize)) this.#repo.label(number, size(pick(this.#random, SIZES)));
    }
  }

  /** A feature turns out to be large, and gets sub-issues that add up to its size. */
  split(milestone: number): void {
    const isFeature = ({ labels }: Issue): boolean => labels.some(({ name }) => name === KINDS.feature.name);
    const parent = this.#issues(milestone, "open").find((issue) => isFeature(issue) && !isBlocked(issue));
    if (!parent) return;
    this.#makeLarge(parent);
    for (const [part, points] of Object.entries(PARTS)) {
      const labels = [KINDS.feature, size(points)];
      this.#repo.addIssue({ title: `${parent.title}: ${part}`, milestone, labels, parent: parent.number });
    }
  }

  /** Someone starts an issue and finds that it has to wait. */
  block(milestone: number): void {
    const issue = this.#issues(milestone, "open").findLast(({ assignees }) => assignees.length === 0);
    if (!issue) return;
    this.#repo.assign(issue.number, pick(this.#random, this.#plan.people));
    this.#repo.label(issue.number, BLOCKED);
  }

  unblock(milestone: number): void {
    const issue = this.#issues(milestone, "open").find(isBlocked);
    if (issue) this.#repo.unlabel(issue.number, BLOCKED.name);
  }

  carryOver(sprint: number): void {
    for (const { number } of this.#issues(sprint, "open")) this.#repo.move(number, sprint + 1);
  }

  /** Someone takes the oldest issue that nobody has. */
  takeUp(milestone: number): void {
    const issue = this.#issues(milestone, "open").find(({ assignees }) => assignees.length === 0);
    if (issue) this.#repo.assign(issue.number, pick(this.#random, this.#plan.people));
  }

  finish(milestone: number): void {
    this.takeUp(milestone);
    const open = this.#issues(milestone, "open");
    const issue = open
      .filter((each) => !isBlocked(each))
      .find(({ number, assignees }) => assignees.length > 0 && !open.some(({ parent }) => parent === number));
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
    if (issue) this.#makeLarge(issue);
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

  #nextIdea(): Idea {
    const [idea] = this.#ideas.splice(Math.floor(this.#random() * this.#ideas.length), 1);
    if (!idea) throw new Error(`The demo has too few titles for ${this.#plan.name}.`);
    return idea;
  }

  #makeLarge({ number, labels }: Issue): void {
    for (const { name } of labels.filter(isSize)) this.#repo.unlabel(number, name);
    this.#repo.label(number, size(LARGE));
  }

  #issues(milestone: number, state: Issue["state"]): Issue[] {
    return [...this.#repo.issues.values()].filter((issue) => issue.milestone === milestone && issue.state === state);
  }
}
