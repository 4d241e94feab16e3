import type { KnownEvent } from "./state.js";

/**
 * One issue's events, less those from REST that GraphQL gave too. The two share no id, so they are matched by kind and
 * time. GraphQL's copy stays, as it has a renamed label's present name where REST has the old one.
 */
export function withoutDuplicates(events: KnownEvent[]): KnownEvent[] {
  const unmatched = events.filter(({ id }) => id < 0);
  if (unmatched.length === 0) return events;
  const isLeft = (byName: boolean) => (event: KnownEvent) => {
    if (event.id < 0) return true;
    const index = unmatched.findIndex(
      ({ at, kind, name }) => at === event.at && kind === event.kind && (!byName || name === event.name),
    );
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0;
  };
  return events.filter(isLeft(true)).filter(isLeft(false));
}
