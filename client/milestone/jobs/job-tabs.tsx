import type { VNode } from "preact";
import type { Job } from "../../../shared/sprint/job.js";
import { ToggleGroup } from "../../components/inputs.js";
import { useRouter } from "../../routing/router.js";
import { JOB_NAMES } from "./job-params.js";

export function JobTabs({ job }: { job: Job }): VNode {
  const { query, setQuery } = useRouter();
  // Each job opens on its own chart, but someone who prefers the burnup keeps it.
  const chart = query.get("chart") === "burnup" ? "burnup" : null;
  return (
    <div class="tabs">
      <ToggleGroup
        label="Sprint view"
        options={JOB_NAMES}
        value={job}
        onChange={(next) => setQuery({ job: next, chart }, { push: true })}
      />
    </div>
  );
}
