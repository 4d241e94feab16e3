import type { KnownEvent, KnownIssue } from "../../history/state.js";
import { type Fields, fields, listOf, trimEvent, trimIssue } from "../trim.js";
import type { ListName } from "./queries.js";

// These respell GraphQL's objects as REST's, so that both pass the same checks and give the same values.

export interface Connection {
  /** A null stands for something that is hidden from the token, or that failed. */
  readonly nodes: readonly (Fields | null)[];
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

/** Throws unless it is a page that follows the cursor `after`. */
export function trimConnection(value: unknown, after: string | null = null): Connection {
  const { nodes, pageInfo } = fields(value);
  const { hasNextPage, endCursor } = fields(pageInfo);
  const cursor = typeof endCursor === "string" ? endCursor : null;
  if (typeof hasNextPage !== "boolean" || (hasNextPage && (cursor === null || cursor === after))) {
    throw new TypeError("unexpected page");
  }
  return { nodes: listOf(nodes) as Connection["nodes"], hasNextPage, endCursor: cursor };
}

const lowerCase = (value: unknown): string | null => (typeof value === "string" ? value.toLowerCase() : null);
const person = (value: unknown): Fields => ({ login: fields(value).login, avatar_url: fields(value).avatarUrl });

/** `repo` is the repo's name today. */
export function trimItem(node: Fields, list: ListName, repo: string): KnownIssue {
  const isMerged = node.state === "MERGED";
  const parent = fields(node.parent);
  const raw = {
    number: node.number,
    title: node.title,
    milestone: node.milestone,
    state: isMerged ? "closed" : lowerCase(node.state),
    state_reason: lowerCase(node.stateReason),
    created_at: node.createdAt,
    updated_at: node.updatedAt ?? "",
    closed_at: node.closedAt,
    pull_request: list === "pullRequests" && { merged_at: isMerged || null },
    parent_issue_url: `/repos/${fields(parent.repository).nameWithOwner}/issues/${parent.number}`,
    labels: listOf(fields(node.labels).nodes),
    assignees: listOf(fields(node.assignees).nodes).map(person),
  };
  return trimIssue(raw, repo);
}

/** An issue's whole timeline, in GitHub's order. */
export function trimTimeline(nodes: readonly Fields[], issue: number): KnownEvent[] {
  const seenInSecond = new Map<number, number>();
  return nodes.flatMap((node) => {
    const raw = {
      id: 0,
      event: lowerCase(node.__typename)?.replace(/event$/, ""),
      created_at: node.createdAt,
      state_reason: lowerCase(node.stateReason),
      label: node.label,
      assignee: person(node.assignee),
      milestone: { title: node.milestoneTitle },
    };
    const event = trimEvent(raw, issue);
    if (!event) return [];
    const position = seenInSecond.get(event.at) ?? 0;
    seenInSecond.set(event.at, position + 1);
    return { ...event, id: firstIdOf(issue, event.at) + position };
  });
}

/**
 * A negative id for an issue's first event of one second; the others count up from it, which keeps their order.
 * It is a 52-bit hash, so every reader gives an event the same id, whatever its label is called by then.
 */
function firstIdOf(issue: number, at: number): number {
  let hash = 0xcbf29ce484222325n;
  // FNV-1a
  for (const character of `${issue} ${at} .`) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(character.charCodeAt(0))) * 0x100000001b3n);
  }
  return -Number(BigInt.asUintN(52, hash ^ (hash >> 52n))) - 2 ** 20;
}
