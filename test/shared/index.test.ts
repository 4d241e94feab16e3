import { expect, it } from "vitest";
import { buildReport, loadSnapshot } from "../../shared/index.js";
import { project } from "../support/made-up.js";

it("loadSnapshot names a missing option", async () => {
  const options = { repo: "acme/app", apiUrl: "http://127.0.0.1:1", fetch, now: 0 };
  await expect(loadSnapshot({ ...options, repo: undefined })).rejects.toThrow(/owner\/name/);
  await expect(loadSnapshot({ ...options, fetch: undefined })).rejects.toThrow(/needs a fetch function/);
  await expect(loadSnapshot({ ...options, now: undefined })).rejects.toThrow(/now cannot be undefined/);
});

it("buildReport takes no settings or a whole config, but not a view key spelled another way", () => {
  const snapshot = project().snapshot();
  expect(buildReport(snapshot, null).timeZone).toBe("UTC");
  expect(buildReport(snapshot, { repos: [], timeZone: "Asia/Tokyo" }).timeZone).toBe("Asia/Tokyo");
  expect(() => buildReport(snapshot, { timezone: "Asia/Tokyo" })).toThrow(/timezone.*spelled timeZone/);
});
