import { FakeRepo } from "../../server/fake/repo.js";
import { emptyRecording } from "../support/made-up.js";

const SPAN_MS = 90 * 86_400_000;

export function seeded(seed: number) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Milestone 1 is 90 days old. A quarter of the events since are of kinds that a chart uses. */
export function busyRepo(scale: number) {
  const [MEMBERS, LEAVERS, OTHERS, EVENTS] = [300, 40, 800, 13_000].map((count) => count * scale);
  const random = seeded(13);
  const start = Date.now() - SPAN_MS - 60_000;
  let now = start - 86_400_000;
  const repo = new FakeRepo(emptyRecording(), () => now);
  const old = repo.addIssue();
  for (let count = 0; count < 200; count++) repo.addEvent(old, { event: "mentioned" });
  now = start;
  repo.addMilestone("v1");

  const plans = Array.from({ length: MEMBERS + LEAVERS + OTHERS }, (_, index) => {
    let number = 0;
    const isPlanned = index < MEMBERS + LEAVERS;
    const pullRequest = !isPlanned && index % 2 === 0;
    const steps = [
      () => {
        number = repo.addIssue({ pullRequest, labels: [isPlanned ? `size ${1 + (index % 5)}` : "bug"] });
      },
      isPlanned && (() => repo.move(number, 1)),
      (isPlanned || random() < 0.6) && (() => repo.assign(number, `user-${index % 12}`)),
      isPlanned && index >= MEMBERS && (() => repo.move(number, null)),
      random() < 0.8 && (() => repo.close(number)),
    ].filter(Boolean);
    const opened = random() * 0.9;
    return steps.map((run, step) => ({ run, at: opened + step * 0.02 }));
  }).flat();
  const recent = () => Math.max(repo.issues.size - Math.floor(random() * 100 * scale), 1);
  const noise = Array.from({ length: EVENTS - plans.length }, () => ({
    run: () => repo.addEvent(recent(), { event: "mentioned" }),
    at: random(),
  }));
  for (const { run, at } of [...plans, ...noise].sort((a, b) => a.at - b.at)) {
    now = start + at * SPAN_MS;
    run();
  }
  console.log(`${MEMBERS} members, ${LEAVERS} leavers, ${OTHERS} other issues and pull requests.`);
  console.log(`${EVENTS} events, ${Math.round((100 * noise.length) / EVENTS)}% noise.`);
  return repo.toRecording();
}
