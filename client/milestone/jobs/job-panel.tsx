import type { VNode } from "preact";
import type { Job } from "../../../shared/sprint/job.js";
import { useApp } from "../../state/app-context.js";
import { useLazy } from "../../state/use-lazy.js";
import { StandupPanel } from "./standup.js";

/** A stand-up's panel comes with the page, as it leads on most days. */
const LOADERS = {
  planning: async () => (await import("./planning.js")).PlanningPanel,
  cut: async () => (await import("./cut.js")).CutPanel,
  review: async () => (await import("./review.js")).ReviewPanel,
};

/** What a job puts beside the chart. */
export function JobPanel({ job }: { job: Job }): VNode {
  const onDemand = job !== "standup" && job;
  const Loaded = useLazy(onDemand, (key) => LOADERS[key](), useApp().setError);
  return Loaded ? <Loaded /> : onDemand ? <p class="panel muted">Loading…</p> : <StandupPanel />;
}
