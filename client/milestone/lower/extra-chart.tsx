import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { parseProjectName } from "../../../shared/github/project-name.js";
import type { ChartOptions, ChartType } from "../../charts/types.js";
import { ToggleGroup } from "../../components/inputs.js";
import { errorMessage } from "../../format/error-message.js";
import { readChoice } from "../../routing/params.js";
import { useRouter } from "../../routing/router.js";
import { useApp } from "../../state/app-context.js";
import { DayList } from "../day-list.js";
import { LinkedChart } from "../linked-chart.js";
import { useMilestone } from "../milestone-context.js";
import { useCommits } from "./use-commits.js";

const BAR_NAMES = { stacked: "Stacked", grouped: "Grouped" };
const COUNT_NAMES = { closed: "Closed work", commits: "Commits" };

interface Props {
  type: ChartType;
  /** Whether the section that holds the chart is open. */
  open: boolean;
}

/** One of the charts that load on demand, with its own controls. */
export function ExtraChart({ type, open }: Props): VNode {
  return type === "activity" ? <ActivityChart open={open} /> : <ChartWithDayList type={type} open={open} />;
}

/** Lists a day that was selected in this chart. The main chart lists it too, but may be far out of sight. */
function ChartWithDayList({ type, open, options }: Props & { options?: Partial<ChartOptions> }): VNode {
  const [selectedHere, setSelectedHere] = useState<string>();
  const { query } = useRouter();
  return (
    <>
      <LinkedChart
        class={`chart ${type}`}
        type={type}
        options={options}
        paused={!open}
        onSelect={({ date }) => setSelectedHere(date)}
      />
      {open && selectedHere === query.get("day") && <DayList />}
    </>
  );
}

function ActivityChart({ open }: { open: boolean }): VNode {
  const { config } = useApp();
  const { targets } = useMilestone();
  const { query, setQuery } = useRouter();
  const bars = readChoice(query, "bars", ["stacked", "grouped"]);
  // A project opens no route of its items' repos.
  const hasCommits = config.commits && !targets.some(({ repo }) => parseProjectName(repo));
  const count = hasCommits ? readChoice(query, "activity", ["closed", "commits"]) : "closed";
  const showCommits = count === "commits";
  const { commits, error } = useCommits(open && showCommits);
  return (
    <>
      <div class="toolbar">
        <ToggleGroup label="Bars" options={BAR_NAMES} value={bars} onChange={(value) => setQuery({ bars: value })} />
        <span role="status">{showCommits && (error ? errorMessage(error) : !commits && "Reading commits…")}</span>
        {hasCommits && (
          <ToggleGroup
            label="Count"
            options={COUNT_NAMES}
            value={count}
            onChange={(activity) => setQuery({ activity })}
          />
        )}
      </div>
      <ChartWithDayList type="activity" open={open} options={{ bars, commits: showCommits ? (commits ?? []) : null }} />
    </>
  );
}
