import { describe, expect, it } from "vitest";
import { releasedBuild } from "../support/released.js";
import { countsOf, releasedReport } from "./report.js";
import { getJson, requireEntry, serveRecording, stored } from "./support.js";

const released = releasedBuild();
const counts = countsOf(stored("report.json"));
const servedSnapshot = async (folder?: string) =>
  getJson(`${await serveRecording({}, folder)}/api/acme/app/2/snapshot.json`);

// A program or an embedded element can be older or newer than its server.
describe("a released Snapshot", () => {
  it("opens in today's buildReport", () => {
    const report = requireEntry("burnline/core").buildReport(stored("snapshot.json"));
    releasedReport.parse(report);
    expect(report).toMatchObject(counts);
  });

  it.skipIf(!released)("is what the released server sends for the stored recording", async () => {
    expect(await servedSnapshot(released)).toEqual(stored("snapshot.json"));
  });
});

describe.skipIf(!released)("today's Snapshot", () => {
  it("opens in the released buildReport, and gives what a released Snapshot gives", async () => {
    const { buildReport } = requireEntry("burnline/core", released);
    const snapshot = await servedSnapshot();
    expect(countsOf(buildReport(snapshot))).toEqual(counts);
    for (const view of [{ pullRequests: true }, { doneLabels: ["shipped"] }, { assignee: "bo", asOf: "2026-03-10" }]) {
      expect(countsOf(buildReport(snapshot, view))).toEqual(countsOf(buildReport(stored("snapshot.json"), view)));
    }
  });
});
