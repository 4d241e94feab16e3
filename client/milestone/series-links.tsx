import type { VNode } from "preact";
import { planSelector } from "../../shared/snapshot/plan-id.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import { type Router, useRouter } from "../routing/router.js";
import { useMilestone } from "./milestone-context.js";

/** The address of another sprint of the series. Where several repos are viewed as one, it has that sprint of each. */
export function sprintLink(
  { link }: Router,
  snapshot: SnapshotData,
  find: (part: SnapshotData) => { id?: string; number: number } | undefined,
): string | undefined {
  const [path, ...others] = (snapshot.parts ?? [snapshot]).flatMap((part) => {
    const found = find(part);
    return found ? `${part.repo}/${planSelector(found)}` : [];
  });
  return path && link(`/${path}`, { with: `${others}` || null, chart: null });
}

/** Links to the previous and the next sprint. */
export function SeriesLinks(): VNode | null {
  const { report, snapshot } = useMilestone();
  const router = useRouter();
  const { kind, previous, next } = report.milestone;
  if (kind !== "sprint" || !(previous || next)) return null;
  return (
    <nav aria-label="Sprints">
      {(["previous", "next"] as const).map((side) => {
        const title = report.milestone[side]?.title;
        const href = sprintLink(router, snapshot, (part) => part[side]);
        return (
          title && (
            <a key={side} class={`button ${side}`} href={href} aria-label={`${side} sprint: ${title}`}>
              {title}
            </a>
          )
        );
      })}
    </nav>
  );
}
