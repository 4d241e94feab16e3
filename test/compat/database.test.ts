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
