import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { parseProjectName } from "../../shared/github/project-name.js";
import { planSelector } from "../../shared/snapshot/plan-id.js";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";
import { byUrgency } from "../data/milestone-order.js";
import type { MilestoneData, Target } from "../data/source.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";

/** The header's menus of repos and projects, and of their milestones or iterations. */
export function Pickers({ target, data }: { target: Target; data: MilestoneData }): VNode {
  const { source, repos } = useApp();
  const { link } = useRouter();
  const { repo } = target;

  // The last list stands in while the repo's next milestone loads, so that the menu stays and keeps focus.
  const last = useRef({ source, repo, milestones: [] as readonly MilestoneSummary[] });
  const isSameRepo = last.current.source === source && last.current.repo === repo;
  const { snapshot, error, milestones: listed = isSameRepo ? last.current.milestones : [] } = data;
  last.current = { source, repo, milestones: listed };

  const names = repos.filter((name) => !name.endsWith("*"));
  const listedName = names.find((name) => name.toLowerCase() === repo.toLowerCase());
  const milestones = listed.length === 0 && snapshot ? [snapshot.milestone] : listed;
  const selected = milestones.find(
    (each) => planSelector(each) === (snapshot ? planSelector(snapshot.milestone) : target.milestone),
  );
  const isProject = parseProjectName(repo);
  const go = (path: string): void => location.assign(link(path));

  return (
    <>
      <select
        aria-label={isProject ? "Project" : "Repository"}
        value={listedName ?? repo}
        onChange={(event) => go(`/${event.currentTarget.value}`)}
      >
        {(listedName ? names : [repo, ...names]).map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      {milestones.length > 0 && (
        <select
          aria-label={isProject ? "Iteration" : "Milestone"}
          value={selected ? `${planSelector(selected)}` : "current"}
          onChange={(event) => go(`/${repo}/${event.currentTarget.value}`)}
        >
          {!selected && (
            <option value="current" hidden>
              {error ? `Choose ${isProject ? "an iteration" : "a milestone"}` : "Current"}
            </option>
          )}
          <MilestoneGroup label="Open" milestones={milestones.filter(({ state }) => state === "open")} />
          <MilestoneGroup label="Closed" milestones={milestones.filter(({ state }) => state === "closed")} />
        </select>
      )}
    </>
  );
}

function MilestoneGroup({ label, milestones }: { label: string; milestones: MilestoneSummary[] }): VNode | null {
  if (milestones.length === 0) return null;
  return (
    <optgroup label={label}>
      {[...milestones].sort(byUrgency).map((each) => (
        <option key={planSelector(each)} value={`${planSelector(each)}`}>
          {each.title}
        </option>
      ))}
    </optgroup>
  );
}
