import type { VNode } from "preact";
import { NOBODY } from "../../shared/view/view.js";
import { useRouter } from "../routing/router.js";
import { useMilestone } from "./milestone-context.js";

/** Filters the page by a person. */
export function PersonName({ login }: { login: string | null }): VNode {
  const { view } = useMilestone();
  const { setQuery } = useRouter();
  const assignee = login ?? NOBODY;
  const selected = view.assignee?.toLowerCase() === assignee.toLowerCase();
  const toggleFilter = (): void => setQuery({ assignee: selected ? null : assignee }, { push: true });
  return (
    <button type="button" class="name" aria-pressed={selected} onClick={toggleFilter}>
      {login ?? "Unassigned"}
    </button>
  );
}
