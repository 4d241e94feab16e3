// A project's first look, for a static site. It is read afresh on each visit, and nothing of it is stored.
import { BurnlineError } from "../../shared/errors.js";
import { shortProjectName } from "../../shared/github/project-name.js";
import type { ProjectSettings } from "../../shared/project/settings.js";
import { ProjectTracker } from "../../shared/project/tracker.js";
import type { SnapshotData, Warning } from "../../shared/snapshot/types.js";
import { withGap } from "../../shared/snapshot/with-gap.js";
import { resolveRepoView } from "../../shared/view/public-config.js";
import { asMilestones } from "../data/iterations.js";
import type { MilestoneData, Source, SourceOptions, Target } from "../data/source.js";
import { pollIntervalMs } from "../data/source-settings.js";
import type { GitHubClient } from "./github-fetch.js";

export interface ProjectSource extends Pick<Source, "milestones" | "snapshot"> {
  /** One poll of a watched plan. Gives the milliseconds until the next. */
  poll(target: Target, onChange: (changes: MilestoneData) => void): Promise<number>;
}

interface Tracked {
  readonly tracker: ProjectTracker;
  polled?: Promise<void>;
  /** Until then, `polled` answers for GitHub, with its failure too. */
  expiresAt: number;
}

const NO_RECORD: Warning = {
  code: "no_record",
  message:
    "This site keeps no record, so each visit starts from the board as it is then. A Burnline server with a database would record removals, carry-over and re-estimates.",
};

function cannotRead(project: string, apiUrl: string): BurnlineError {
  if (apiUrl.endsWith("/github")) {
    const message = `A Burnline server's proxy does not relay projects. Open ${project} on that server's own page.`;
    return new BurnlineError("endpoint_not_allowed", message, { status: 404 });
  }
  const message = `GitHub shows ${project} only to a token, even if it is public. Under Settings, enter a classic token with the scope read:project, or for an organisation's project a fine-grained one with Projects: read.`;
  return new BurnlineError("token_needed", message, { status: 403, accessGone: true });
}

export function projectSource(
  { config, settings, now }: SourceOptions,
  { fetch, graphql }: GitHubClient,
): ProjectSource {
  const apiUrl = config.apiUrl as string;
  const pollMs = pollIntervalMs(config, settings());
  const tracked = new Map<string, Tracked>();

  function settingsOf(project: string): ProjectSettings {
    const name = shortProjectName(project).toLowerCase();
    const entry = config.projects
      ?.filter((each) => typeof each === "object")
      .find((each) => each.name.toLowerCase() === name);
    const { sizeLabel, sizes, timeZone } = resolveRepoView(config, project, settings().view);
    // A config that is written by hand may have one text for the list.
    const done: unknown = entry?.doneStatuses;
    const doneStatuses = typeof done === "string" ? done.split(",") : entry?.doneStatuses;
    const { iterationField, sizeField, statusField } = entry ?? {};
    return { iterationField, sizeField, statusField, doneStatuses, sizeLabel, sizes, timeZone };
  }

  async function read(project: string): Promise<ProjectTracker> {
    if (!graphql) throw cannotRead(project, apiUrl);
    const key = project.toLowerCase();
    const entry = tracked.get(key) ?? {
      tracker: new ProjectTracker({ ...settingsOf(project), project, apiUrl, fetch, now }),
      expiresAt: 0,
    };
    tracked.set(key, entry);
    if (Date.now() >= entry.expiresAt) {
      entry.expiresAt = Date.now() + pollMs * 0.9;
      entry.polled = entry.tracker.poll().catch((error: BurnlineError) => {
        // Trying a rejected token again and again gets the visitor's address locked out.
        const retryAt = error.code === "bad_credentials" ? Number.POSITIVE_INFINITY : error.retryAt;
        entry.expiresAt = Math.max(entry.expiresAt, retryAt ?? 0);
        throw error;
      });
    }
    await entry.polled;
    return entry.tracker;
  }

  const snapshotOf = (tracker: ProjectTracker, plan: string): SnapshotData =>
    withGap(tracker.snapshot(plan), NO_RECORD);

  return {
    milestones: async (project) => (await read(project)).listPlans(),
    async snapshot(project, number) {
      const tracker = await read(project);
      return snapshotOf(tracker, tracker.listPlans().find((plan) => plan.number === number)?.id ?? "all");
    },
    async poll({ repo, milestone }, onChange) {
      try {
        const tracker = await read(repo);
        onChange({
          milestones: asMilestones(
            tracker.listPlans().filter(({ id }) => id !== "all"),
            now(),
          ),
        });
        onChange({ snapshot: snapshotOf(tracker, `${milestone}`), error: undefined });
      } catch (error) {
        onChange({ error });
      }
      return pollMs;
    },
  };
}
