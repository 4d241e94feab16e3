// The fields that list an owner's repositories and a repository's milestones.
import { connection, type PageArguments } from "./connection.js";
import type { FakeRepo, Milestone } from "./repo.js";

/** `RepositoryOwner.repositories`, in order of name. `repos` are those that the caller may see. */
export const repositoriesField =
  (repos: () => FakeRepo[], objectOf: (repo: FakeRepo) => object) =>
  (page: PageArguments): object => {
    const named = repos().map((repo) => ({ repo, name: repo.name.toLowerCase() }));
    named.sort((a, b) => (a.name < b.name ? -1 : 1));
    return connection(named, page, ({ repo }) => objectOf(repo));
  };

/** `Repository.milestones`, in order of number. */
export const milestonesField =
  (repo: FakeRepo, objectOf: (number: number) => object | null) =>
  ({ states, ...page }: PageArguments & { states?: string[] }): object => {
    const listed = [...repo.milestones.values()].filter(({ state }) => states?.includes(state.toUpperCase()) ?? true);
    listed.sort((a, b) => a.number - b.number);
    const numberOf = ({ number }: Milestone): number => number;
    return connection(listed, page, (milestone) => objectOf(milestone.number), numberOf);
  };

/** A milestone's own fields. */
export function milestoneFields(milestone: Milestone): object {
  const { number, title, description, state, open_issues, closed_issues } = milestone;
  return {
    number,
    title,
    description,
    state: state.toUpperCase(),
    closed: state === "closed",
    createdAt: milestone.created_at,
    updatedAt: milestone.updated_at ?? milestone.created_at,
    closedAt: milestone.closed_at,
    dueOn: milestone.due_on,
    openIssueCount: open_issues,
    closedIssueCount: closed_issues,
    progressPercentage: (100 * closed_issues) / (open_issues + closed_issues || 1),
  };
}
