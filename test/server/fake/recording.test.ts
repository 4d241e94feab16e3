import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, describe, expect, it } from "vitest";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { readRecording } from "../../../server/fake/recording.js";
import { hasRecordings, RECORDINGS, recordingPath } from "../../support/recordings.js";

const folder = mkdtempSync(join(tmpdir(), "burnline-recording-"));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content: string | Buffer) {
  const path = join(folder, "recording");
  writeFileSync(path, content);
  return readRecording(path);
}

const example = /```json\n(.+?)```/s.exec(
  readFileSync(new URL("../../../docs/recordings.md", import.meta.url), "utf8"),
)[1];

describe("readRecording", () => {
  it("reads the manual's example plain, gzipped or with a byte-order mark", async () => {
    for (const content of [example, gzipSync(example), `\uFEFF${example}`])
      expect(await read(content)).toEqual(JSON.parse(example));
  });

  it("lets the fake fill in what the example leaves out", async () => {
    const github = await startFakeGitHub([await read(example)]);
    const issues = await (await fetch(`${github.url}/repos/acme/app/issues?state=all`)).json();
    await github.close();
    expect(issues).toMatchObject([
      { number: 2, labels: [], parent_issue_url: `${github.url}/repos/acme/app/issues/1` },
      { number: 1, labels: [{ name: "size: 3" }], milestone: { open_issues: 1, closed_issues: 1 } },
    ]);
  });

  it("keeps unknown fields and inline avatars, and drops outside ones", async () => {
    const recording = { ...JSON.parse(example), note: "kept" };
    recording.issues[0].assignees = [
      { login: "a", avatar_url: "https://avatars.example/u/1" },
      { login: "b", avatar_url: "data:image/png;base64,AA==" },
    ];
    const { note, issues } = await read(JSON.stringify(recording));
    expect(note).toBe("kept");
    expect(issues[0].assignees.map((user) => user.avatar_url)).toEqual([undefined, "data:image/png;base64,AA=="]);
  });

  it.each([
    ["", /is not JSON/],
    [gzipSync(example).subarray(0, 40), /cut-off gzip/],
    ["[]", /the file: .*expected object/],
    [example.replace('"2026-03-04T15:00:00Z"', '"soon"'), /issues\[1\]\.closed_at: expected an ISO time/],
    [example.replace("acme/app", "app"), /repo\.full_name: expected owner\/name/],
  ])("says what is wrong with bad file %#", async (content, message) => {
    await expect(read(content)).rejects.toMatchObject({
      code: "bad_recording",
      message: expect.stringMatching(message),
    });
  });

  it("names a path that it cannot read", async () => {
    await expect(readRecording(join(folder, "absent.json"))).rejects.toThrow(/absent\.json does not exist/);
    await expect(readRecording(folder)).rejects.toThrow(/cannot be read \(EISDIR\)/);
  });

  it.skipIf(!hasRecordings).each(RECORDINGS)("reads %s", async (name) => {
    expect((await readRecording(recordingPath(name))).repo.full_name.replace("/", "-")).toBe(name);
  });
});
