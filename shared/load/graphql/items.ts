import type { KnownEvent, KnownIssue, RepoState } from "../../history/state.js";
import { listEvents } from "../read-issue.js";
import type { Reader } from "../reader.js";
import { type Fields, fields } from "../trim.js";
import { type Answer, type GraphqlClient, Refusal } from "./client.js";
import { itemField, itemQuery, type ListName } from "./queries.js";
import { type Connection, trimConnection, trimItem, trimTimeline } from "./trim.js";

/** With more of a page's timelines damaged than this, the feed is the cheaper way. */
const MAX_REPAIRS = 10;
const MAX_TIMELINE_PAGES = 100;

export interface Item {
  readonly issue: KnownIssue;
  /** All its events, from its creation on. */
  readonly events: readonly KnownEvent[];
}

export interface ItemSource {
  readonly client: GraphqlClient;
  readonly reader: Reader;
  readonly state: RepoState;
  readonly list: ListName;
}

/** Turns a page's nodes into items, with further calls for what is cut short or lost. Throws if it makes no sense. */
export async function readItems(source: ItemSource, answer: Answer, page: Connection): Promise<Item[]> {
  const { reader, state, list } = source;
  const { databaseId, nameWithOwner } = answer.repository;
  if (databaseId && state.repoId && databaseId !== state.repoId) throw new Refusal("ANOTHER_REPO");
  // An error in a timeline can take its whole item along, and then nothing says which one that was.
  if (answer.hasLostEvents && page.nodes.includes(null)) throw new Refusal("LOST_ITEM");

  const items: Item[] = [];
  let repairs = 0;
  for (const listed of page.nodes) {
    if (!listed) continue;
    const { node, timeline } = await completed(source, listed);
    const issue = trimItem(node, list, String(nameWithOwner));
    const isDamaged = timeline.includes(null);
    if (isDamaged && ++repairs > MAX_REPAIRS) throw new Refusal("LOST_EVENTS");
    const events = isDamaged
      ? await listEvents(reader, issue.number)
      : trimTimeline(timeline as Fields[], issue.number);
    items.push({ issue, events });
  }
  if (contradictsFeed(state, items)) throw new Refusal("NO_EVENTS");
  return items;
}

/** An item with all its labels, and its timeline to the end. */
async function completed(
  { client, state, list }: ItemSource,
  listed: Fields,
): Promise<{ node: Fields; timeline: (Fields | null)[] }> {
  let node = listed;
  let page = trimConnection(node.timelineItems);
  const timeline = [...page.nodes];
  let lacksLabels = fields(fields(node.labels).pageInfo).hasNextPage === true;
  for (let count = 0; page.hasNextPage || lacksLabels; count++) {
    if (count >= MAX_TIMELINE_PAGES) throw new Refusal("ENDLESS_TIMELINE");
    const after = page.endCursor;
    const { repository } = await client.ask(state.repo, itemQuery(list), { number: listed.number, after });
    node = fields(repository[itemField(list)]);
    if (node.number !== listed.number) throw new Refusal("ANOTHER_ITEM");
    page = trimConnection(node.timelineItems, after);
    timeline.push(...page.nodes);
    lacksLabels = false;
  }
  return { node, timeline };
}

/** True if the feed has shown these items to be closed or moved, and their timelines hold none of that. */
function contradictsFeed({ events }: RepoState, items: readonly Item[]): boolean {
  const timelines = new Map(items.map((item) => [item.issue.number, item.events]));
  const expected = events.filter(
    ({ id, issue, kind }) => id > 0 && timelines.has(issue) && (kind === "closed" || kind === "milestoned"),
  );
  const isThere = ({ issue, kind, at }: KnownEvent): boolean | undefined =>
    timelines.get(issue)?.some((event) => event.kind === kind && event.at === at);
  return expected.length > 0 && !expected.some(isThere);
}
