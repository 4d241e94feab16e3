import { readFile } from "node:fs/promises";
import { describe, expect, it } from "vitest";
import { readRecording } from "../../../server/fake/recording.js";
import { hasRecordings, recordingPath } from "../../support/recordings.js";
import { call, REPORT, serve } from "../support.js";

describe("the files of a milestone", () => {
  it.each([
    ["snapshot.json", "application/json", '"issues"', "same-origin"],
    ["report.json", "application/json", '"days"', "same-origin"],
    ["report.csv", "text/csv", "remaining", "same-origin"],
    ["chart.svg", "image/svg+xml", "<svg", "cross-origin"],
    ["chart.png", "image/png", "PNG", "cross-origin"],
    ["badge.svg", "image/svg+xml", "v1", "cross-origin"],
  ])("serves %s, caches it, and has others revalidate it", async (file, type, content, policy) => {
    const { get, report, github } = await serve();
    await report();
    github.clearLog();
    const path = `/api/ACME/app/current/${file}`;
    const { status, headers, body } = await get(path);
    expect(status).toBe(200);
    expect(body).toContain(content);
    expect(body).not.toContain("PLANTED");
    expect(headers["content-type"]).toContain(type);
    expect(headers).toMatchObject({ "cache-control": "private, no-cache", "cross-origin-resource-policy": policy });
    expect(await get(path, { "if-none-match": headers.etag })).toMatchObject({ status: 304, cache: "HIT" });
    expect(github.requests).toEqual([]);
  });

  it("answers HEAD with the headers alone", async () => {
    const { url, report } = await serve();
    const { headers } = await report();
    const expected = { status: 200, body: "", headers: { "content-length": headers["content-length"] } };
    expect(await call(url + REPORT, { method: "HEAD" })).toMatchObject(expected);
  });

  it("lays the query over the repo's settings and those over the top level's", async () => {
    const repos = [{ name: "acme/app", timeZone: "Asia/Tokyo" }];
    const { report } = await serve({ options: { repos, timeZone: "Europe/Berlin", offDays: "fri" } });
    expect((await report()).json).toMatchObject({ timeZone: "Asia/Tokyo", offDays: [5] });
    expect((await report(`${REPORT}?timeZone=utc&sizeLabel=(`)).json).toMatchObject({ timeZone: "UTC", offDays: [5] });
  });

  it("names a filter in an image, which may be passed on alone", async () => {
    const { get } = await serve();
    expect(String((await get("/api/acme/app/1/chart.svg?label=ui")).body)).toContain("Label ui");
  });

  it("keeps images of different sizes and themes apart", async () => {
    const { get } = await serve();
    const queries = ["", "?width=300", "?theme=dark", "?type=burnup"];
    const bodies = await Promise.all(
      queries.map(async (query) => (await get(`/api/acme/app/1/chart.svg${query}`)).body),
    );
    expect(new Set(bodies).size).toBe(4);
  });

  it.each([
    ["/api/acme/app/7/report.json", 404, /no milestone 7/],
    ["/api/acme/app/soon/report.json", 400, /not a milestone/],
    [`${REPORT}?timeZone=Mars`, 400, /timeZone cannot be "Mars"/],
    [`${REPORT}?start=1970-01-01`, 400, /years/],
    ["/api/acme/app/1/chart.png?width=99999", 400, /width cannot be/],
    ["/api/acme/other/1/report.json", 404, /add it to repos/],
    ["/api/acme/missing/1/report.json", 404, /cannot find acme\/missing/],
    [`${REPORT}?label=${"x".repeat(5000)}`, 414, /longer than 4096/],
    ["/nothing", 404, /nothing at this address/],
  ])("explains bad input %#", async (path, status, message) => {
    const { get } = await serve({ options: { repos: ["acme/app", "acme/missing"] } });
    const reply = await get(path);
    expect(reply.status).toBe(status);
    expect(reply.json.error.message).toMatch(message);
  });

  it("says that issues are switched off", async () => {
    const { get, github } = await serve();
    github.repo().hasIssues = false;
    expect(await get(REPORT)).toMatchObject({ status: 410, code: "issues_disabled" });
  });

  it("does not keep a report past the end of its day", async () => {
    let now = Date.parse("2031-03-03T14:59:00Z");
    const { report } = await serve({ runtime: { now: () => now }, options: { timeZone: "Asia/Tokyo" } });
    expect((await report()).json.today).toBe("2031-03-03");
    now += 61_000;
    expect((await report()).json.today).toBe("2031-03-04");
  });

  it.skipIf(!hasRecordings)("gives the open issues that were really seen at each instant", async () => {
    const name = "bitcoin-core-secp256k1";
    const recording = await readRecording(recordingPath(name));
    const { report } = await serve({
      recordings: [recording],
      runtime: { now: () => Date.parse(recording.recorded_at) },
    });
    const sightings = JSON.parse(await readFile(recordingPath(name, "seen.json"), "utf8"));
    expect(sightings).toHaveLength(313);
    for (const { at, milestone, open_issues } of sightings) {
      const { json } = await report(`/api/${recording.repo.full_name}/${milestone}/report.json?asOf=${at}`);
      expect(json.totals.open, `${milestone} at ${at}`).toBe(open_issues);
    }
  });
});
