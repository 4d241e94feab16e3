import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { API_URL, TOKEN } from "./database-example.js";
import { getJson, listen, PACKAGE, requireEntry, scratch, storedPath } from "./support.js";

it.skipIf(process.env.COMPAT_TARGET === "released")(
  "draws from a database of version 1, with GitHub gone",
  async () => {
    const database = join(scratch, "history.db");
    copyFileSync(storedPath("database-1.db"), database);
    const logger = { info() {}, warn() {}, error() {} };
    const options = { repos: "acme/app", apiUrl: API_URL, token: TOKEN, access: "open", maxStaleHours: 87_600 };
    const { url } = await listen(requireEntry("burnline", PACKAGE).burnline({ ...options, database, logger }));
    const asOf = (day: string) => getJson(`${url}/api/acme/app/1/report.json?asOf=${day}`);

    const report = await asOf("2026-03-05");
    expect(report.days.map(({ remaining }) => remaining)).toEqual([11, 10, 8, 5]);
    expect(report).toMatchObject({ history: { complete: true }, milestone: { title: "Café 1", due: "2026-03-20" } });
    expect((await asOf("2026-03-04")).milestone.due).toBe("2026-03-13");
    expect(JSON.stringify(await getJson(`${url}/api/acme/app/1/snapshot.json`))).toMatch(/^(?!.*Worth 3).*Worth 5 💥/);
  },
);

// A made-up board, first read on 2 March with estimates of 1, 2, 3 and a draft of 5. The 1 is done on the 3rd, and the
// 2 becomes 8 on the 4th. On the 13th the 3 moves to the next sprint, and the 1 is archived.
it.skipIf(process.env.COMPAT_TARGET === "released")(
  "draws a project and serves its share link from a database of version 2, with GitHub gone",
  async () => {
    const database = join(scratch, "project.db");
    copyFileSync(storedPath("database-2.db"), database);
    const logger = { info() {}, warn() {}, error() {} };
    const options = { projects: "acme/5", apiUrl: API_URL, token: TOKEN, access: "open", maxStaleHours: 87_600 };
    const handler = requireEntry("burnline", PACKAGE).burnline({ ...options, shareLinks: true, database, logger });
    const plan = `${(await listen(handler)).url}/api/projects/acme/5/1207cff1`;

    const report = await getJson(`${plan}/report.json?asOf=2026-03-13`);
    expect(report.days.map(({ remaining }) => remaining)).toEqual([11, 10, ...Array(9).fill(16), 13]);
    expect(report.review).toEqual({
      committed: 11,
      added: 0,
      resized: 6,
      removed: 0,
      done: 1,
      carriedOver: 3,
      open: 13,
    });
    expect(report.upcoming).toMatchObject([
      { title: "Worth 2 💥", status: "In review", labels: ["café"], assignees: ["user-1"] },
      { title: "An idea", draft: true },
    ]);
    const [link] = await getJson(`${plan}/links`);
    expect(await (await fetch(link.url)).text()).toContain("Burnup of Sprint 1");
  },
);
