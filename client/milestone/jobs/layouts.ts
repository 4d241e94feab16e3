import type { FunctionComponent } from "preact";
import type { Job } from "../../../shared/sprint/job.js";
import { useApp } from "../../state/app-context.js";
import { useLazy } from "../../state/use-lazy.js";
import * as release from "./release.js";
import * as standup from "./standup.js";

/** What a job puts beside the chart, and under it. */
export interface Layout {
  readonly Panel: FunctionComponent;
  readonly Cards: FunctionComponent;
}

const LOADERS = {
  planning: () => import("./planning.js"),
  cut: () => import("./cut.js"),
  review: () => import("./review.js"),
};

/** The layout of a job, or of a release's page. It is `undefined` while its code is downloaded. */
export function useLayout(job: Job | null): Layout | undefined {
  const onDemand = job !== null && job !== "standup" && job;
  const loaded = useLazy<keyof typeof LOADERS, Layout>(onDemand, (key) => LOADERS[key](), useApp().setError);
  return onDemand ? loaded : job ? standup : release;
}
