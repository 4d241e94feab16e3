import { expect, it } from "vitest";
import { buildReport } from "../../shared/report/report.js";
import { snapshotOf } from "../support/made-up.js";
import { ISSUES, REPORT, remaining, repoWith, serve, skip } from "./support.js";

const FAULTS = [{ kind: "html" }, { kind: "cut-off" }, { kind: "secondary-limit", seconds: 5 }, { kind: "sso" }];
const PATHS = ["", "", "/events", "/milestones"];

it("gives no wrong answer while faults come and go", async () => {
  const { get, report, github } = await serve({ recordings: [repoWith(20)] });
  const repo = github.repo();
  let seed = 1;
  const pick = (count: number) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % count;
  };
  const open = () =>
    [...repo.issues.values()].filter(({ state, milestone }) => state === "open" && milestone === 1).length;
  const changes = [(n) => repo.close(n), (n) => repo.reopen(n), (n) => repo.move(n, null), (n) => repo.move(n, 1)];
  const lastGood = new Map();
  const seen = { fresh: 0, stale: 0, refused: 0 };

  for (let round = 0; round < 200; round++) {
    skip(30);
    changes[pick(changes.length)](1 + pick(20));
    github.heal();
    if (pick(5) < 2) github.fail({ ...FAULTS[pick(FAULTS.length)], path: PATHS[pick(PATHS.length)] });
    skip(31);
    for (const [path, count] of [
      [REPORT, remaining],
      [`${ISSUES}?milestone=1`, ({ json }) => json.length],
    ]) {
      const reply = await get(path);
      const kind = reply.status !== 200 ? "refused" : reply.cache === "STALE" ? "stale" : "fresh";
      seen[kind]++;
      if (kind === "refused") expect([403, 502, 503]).toContain(reply.status);
      else expect(count(reply), `round ${round}, ${path}`).toBe(kind === "stale" ? lastGood.get(path) : open());
      if (kind === "fresh") lastGood.set(path, count(reply));
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);

  github.heal();
  skip(601);
  const rows = ({ days }) => days.map(({ date, scope, done }) => [date, scope, done]);
  expect(rows((await report()).json)).toEqual(rows(buildReport(snapshotOf(repo.toRecording(), 1))));
});
