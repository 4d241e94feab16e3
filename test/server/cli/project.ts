import { FakeRepo } from "../../../server/fake/repo.js";

export const NASTY_TITLE = "=Tidy \x1b[2J\x07up\r\n<b>";

/** Monday 2 to Thursday 5 March 2026. Sizes 2 and 3 to begin with, a 5 joins on the 3rd, the 2 closes at 01:00Z on the 4th. */
export function smallProject({ name = "acme/app", isPrivate = false, extraIssues = 0 } = {}) {
  let now = Date.parse("2026-03-02T09:00:00Z");
  const empty = {
    recorded_at: "",
    repo: { full_name: name, private: isPrivate },
    milestones: [],
    issues: [],
    events: [],
  };
  const repo = new FakeRepo(empty, () => now);
  const milestone = repo.addMilestone("v1", { due: "2026-03-13" });
  repo.addMilestone("v2");
  const first = repo.addIssue({ milestone, labels: ["size: 2", "bug"], assignees: ["user-1"] });
  repo.addIssue({ milestone, labels: ["size: 3"], title: NASTY_TITLE });
  now = Date.parse("2026-03-03T09:00:00Z");
  repo.addIssue({ milestone, labels: ["size: 5"] });
  for (let count = 0; count < extraIssues; count++) repo.addIssue({ milestone, title: "A long title. ".repeat(15) });
  now = Date.parse("2026-03-04T01:00:00Z");
  repo.close(first);
  now = Date.parse("2026-03-05T12:00:00Z");
  return repo.toRecording();
}
