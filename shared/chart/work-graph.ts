import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Issue, Report } from "../report/types.js";
import { NOBODY } from "../view/view.js";

/** More than this cannot be read, and takes too long to lay out. */
export const MAX_MAPPED_ISSUES = 250;
const NUDGE_TICKS = 10;
/** Crowded maps settle in fewer steps, as their issues start packed around their people. */
const ticksFor = (bodies: number): number => (bodies > 80 ? 60 : 140);

/** A person, nobody, or an open issue, with its place. */
export interface Body {
  readonly id: string;
  readonly radius: number;
  /** Set for an issue. */
  readonly issue?: Issue;
  /** The logins that it belongs to, or is. */
  readonly owners: readonly string[];
  x: number;
  y: number;
}

export interface Tie {
  readonly source: Body;
  readonly target: Body;
  /** From a sub-issue to its parent, rather than from an issue to its assignee. */
  readonly subIssue: boolean;
}

export interface WorkGraph {
  /** Each person, followed by the issues that they are first assignee of. */
  readonly bodies: readonly Body[];
  readonly ties: readonly Tie[];
}

export const ownersOf = ({ assignees }: Issue): readonly string[] => (assignees.length ? assignees : [NOBODY]);

/**
 * Lays out people and their largest open issues. d3-force seeds its own draws, so the result never varies.
 * Given an `earlier` layout of much the same issues, it only nudges that, which is quick and keeps things in place.
 */
export function layOutWork({ upcoming }: Report, aspect: number, earlier: readonly Body[] = []): WorkGraph {
  const places = new Map(earlier.map(({ id, x, y }) => [id, { x, y }]));
  const issues = upcoming.slice(0, MAX_MAPPED_ISSUES);
  const largest = Math.max(5, ...issues.map(({ size }) => size ?? 0));
  const unsizedRadius = issues.some(({ size }) => size !== null) ? 7 : 13;
  const hubs = new Map<string, Body>();
  for (const login of [...new Set(issues.flatMap(ownersOf))].sort()) {
    const [x, y] = spiral(hubs.size, 70);
    hubs.set(login, { id: `@${login}`, radius: 15, owners: [login], x: x * aspect, y, ...places.get(`@${login}`) });
  }

  const leaves = new Map<string, Body>();
  const ties: Tie[] = [];
  const bodies = [...hubs].flatMap(([login, hub]) => {
    const own = issues.filter((issue) => ownersOf(issue)[0] === login);
    return [hub].concat(
      own.map((issue, index) => {
        const [x, y] = spiral(index + 3, 14);
        // Area, not radius, grows with size.
        const radius = issue.size === null ? unsizedRadius : Math.max(5, 18 * Math.sqrt(issue.size / largest));
        const id = `${issue.repo}#${issue.number}`;
        const leaf = { id, radius, issue, owners: ownersOf(issue), x: hub.x + x, y: hub.y + y, ...places.get(id) };
        leaves.set(id, leaf);
        for (const owner of leaf.owners) ties.push({ source: leaf, target: hubs.get(owner) as Body, subIssue: false });
        return leaf;
      }),
    );
  });
  for (const source of leaves.values()) {
    const target = leaves.get(`${source.issue?.repo}#${source.issue?.parent}`);
    if (target) ties.push({ source, target, subIssue: true });
  }

  const links = forceLink<Body, Tie>(ties)
    .distance(({ source }) => 38 + source.radius)
    .strength(({ source, subIssue }) => (subIssue ? 0.02 : 0.5 / source.owners.length ** 2));
  const nudge = bodies.filter(({ id }) => places.has(id)).length > bodies.length * 0.6;
  const ticks = nudge ? NUDGE_TICKS : ticksFor(bodies.length);
  forceSimulation(bodies)
    .stop()
    .alpha(nudge ? 0.1 : 1)
    .alphaDecay(4.5 / ticks)
    .force("link", links)
    .force(
      "charge",
      forceManyBody<Body>().strength(({ issue }) => (issue ? -90 : -300)),
    )
    .force(
      "collide",
      forceCollide<Body>(({ radius, issue }) => radius + (issue ? 4 : 20)),
    )
    .force("x", forceX().strength(0.07 / aspect))
    .force("y", forceY().strength(0.07 * aspect))
    .tick(ticks);
  return { bodies, ties };
}

/** Evenly spread starting places, as seeds lie in a sunflower. */
function spiral(index: number, gap: number): [number, number] {
  const radius = gap * Math.sqrt(index);
  return [radius * Math.cos(index * 2.4), radius * Math.sin(index * 2.4)];
}
