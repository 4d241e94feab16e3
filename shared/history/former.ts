import type { MilestoneSummary } from "../snapshot/types.js";

/** A bot may put a count in a title and change it all day. */
const MAX_FORMER = 200;

/** A milestone as just read, with the titles and due dates that it had before. GitHub keeps no record of those. */
export function withFormer(read: MilestoneSummary, known: MilestoneSummary | undefined, now: number): MilestoneSummary {
  if (!known) return read;
  const { title, due, former = [] } = known;
  const hasChanged = title !== read.title || due !== read.due;
  const all = hasChanged ? [...former, { until: new Date(now).toISOString(), title, due }] : former;
  // Past the limit, the oldest change of title alone goes first.
  const spare =
    all.length > MAX_FORMER
      ? Math.max(
          all.findIndex((each, index) => each.due === all[index + 1]?.due),
          0,
        )
      : -1;
  return all.length > 0 ? { ...read, former: all.filter((_, index) => index !== spare) } : read;
}
