// The made-up repo whose history is in stored/database-1.db, and how it was read. Never change what happens in it.
import { FakeRepo } from "../../server/fake/repo.js";
import { emptyRecording } from "../support/made-up.js";

/** The stored addresses and the credential's hash are those of this API and token. Nothing listens there. */
export const API_URL = "http://127.0.0.1:1";
export const TOKEN = "made-up";

const noon = (day: number) => Date.parse("2026-03-02T12:00:00Z") + (day - 1) * 86_400_000;
export const READ_AT = noon(4);

/**
 * Day 1 is Monday 2 March 2026. Sizes 1, 2, 3 and 5 are planned; the 1 closes on day 2; the 2 leaves on day 3. `poll`
 * reads the repo on day 3, and again on day 4, when the 3 has been deleted and the due date moved.
 */
export async function playExample<GitHub>(
  startGitHub: (recording, now: () => number) => Promise<GitHub>,
  poll: (github: GitHub, now: () => number) => Promise<void>,
) {
  let now = noon(1);
  const made = new FakeRepo(emptyRecording(), () => now);
  made.private = true;
  made.addMilestone("Café 1", { due: "2026-03-13", description: "start: 2026-03-02" });
  for (const size of [1, 2, 3, 5])
    made.addIssue({ milestone: 1, labels: [`size: ${size}`], title: `Worth ${size} 💥` });
  made.assign(4, "user-1");
  made.addIssue({ milestone: 1, pullRequest: true });
  now = noon(2);
  made.close(1);
  now = noon(3);
  made.move(2, null);
  // More than a page, so that the older events come by GraphQL.
  for (let count = 0; count < 150; count++) made.addEvent(4, { event: "mentioned" });
  const github = await startGitHub(made.toRecording(), () => now);
  await poll(github, () => now);
  now = READ_AT;
  github.repo().deleteIssue(3);
  github.repo().editMilestone(1, { due_on: "2026-03-20T07:00:00Z" });
  await poll(github, () => now);
  return github;
}
