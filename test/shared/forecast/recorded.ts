import { loadClosedMilestones } from "../../../server/cli/backtest.js";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { readRecording } from "../../../server/fake/recording.js";
import { DEFAULT_VIEW } from "../../../shared/view/view.js";
import { RECORDINGS, recordingPath } from "../../support/recordings.js";

/** Every closed milestone of the real recordings, read through the real loader, with the view to count it in. */
export async function recordedMilestones() {
  const milestones = [];
  for (const name of RECORDINGS) {
    const recording = await readRecording(recordingPath(name));
    const github = await startFakeGitHub([recording]);
    const now = () => Date.parse(recording.recorded_at);
    const source = { repo: recording.repo.full_name, fetch, now, apiUrl: github.url };
    const snapshots = await loadClosedMilestones(source).finally(() => github.close());
    // The bitcoin projects put pull requests in their milestones; the third recording has no events for them.
    const view = { ...DEFAULT_VIEW, pullRequests: name.startsWith("bitcoin") };
    milestones.push(...snapshots.map((snapshot) => ({ snapshot, view })));
  }
  return milestones;
}
