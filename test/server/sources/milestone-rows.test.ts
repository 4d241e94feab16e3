import { copyFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { parseJson, readRows } from "../../../server/database/rows.js";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { milestoneFormat } from "../../../server/sources/milestone-rows.js";
import { RepoTracker } from "../../../shared/load/tracker.js";
import { API_URL, playExample, READ_AT, TOKEN } from "../../compat/database-example.js";
import { graphql } from "../../support/graphql.js";
import { newFile, open } from "../database/support.js";

async function storedRows() {
  const path = newFile();
  copyFileSync(fileURLToPath(new URL("../../compat/stored/database-1.db", import.meta.url)), path);
  return (await open(path)).connection.transaction("read", async (db) => {
    const { id, position } = await db.selectFrom("burnline_histories").selectAll().executeTakeFirstOrThrow();
    return { position: parseJson(position), items: await readRows(db, id) };
  });
}

/** Each field at any depth, with its type, such as `feed.newest.id: number`. */
const fieldsOf = (value, path = "") =>
  typeof value === "object" && value !== null
    ? Object.entries(value).flatMap(([key, each]) => fieldsOf(each, `${path}.${/^\d/.test(key) ? "*" : key}`))
    : [...(value === undefined ? [] : [`${path}: ${value === null ? "null" : typeof value}`])];

// If this fails after a change to RepoState, give the field a default or a translation in milestone-rows.ts.
it("opens the stored example as the state that today's loader reads, and carries on from it", async () => {
  let tracker: RepoTracker;
  const options = { repo: "acme/app", apiUrl: API_URL, token: TOKEN };
  const fetchFrom = (github) => async (url, init) => {
    const reply = await fetch(url.replace(API_URL, github.url), init);
    const headers = new Headers(reply.headers);
    if (headers.has("link")) headers.set("link", headers.get("link").replaceAll(github.url, API_URL));
    return { status: reply.status, headers, text: () => reply.text() };
  };
  const github = await playExample(
    (recording, now) => startFakeGitHub([recording], { now, graphql }),
    async (fake, now) => {
      tracker ??= new RepoTracker({ ...options, fetch: fetchFrom(fake), now });
      await tracker.refresh();
      await tracker.readHistory(await tracker.readChosen(1));
    },
  );
  onTestFinished(github.close);

  const state = milestoneFormat.fromRows("acme/app", await storedRows());
  expect(fieldsOf(tracker.state).filter((field) => !fieldsOf(state).includes(field))).toEqual([]);
  const resumed = new RepoTracker({ ...options, fetch: fetchFrom(github), now: () => READ_AT, state });
  expect([resumed.snapshot(1), resumed.needsHistory(1)]).toEqual([tracker.snapshot(1), false]);
  github.repo().close(4);
  await Promise.all([resumed.refresh(), tracker.refresh()]);
  expect(resumed.snapshot(1)).toEqual(tracker.snapshot(1));
});

it("gives missing fields their defaults, keeps unknown ones, and stores no state version", () => {
  const issue = { number: 7, createdAt: 1, updatedAt: 2, later: [1] };
  const state = milestoneFormat.fromRows("acme/app", {
    position: { repoId: 5, later: { a: 1 } },
    items: { plans: [], issues: [issue], events: [{ id: "E_1", at: 2, issue: 7, kind: "closed", later: true }] },
  });
  expect(new RepoTracker({ repo: "acme/app", fetch, now: Date.now }).adopt(state)).toBe(true);
  expect(milestoneFormat.toRows(state)).toMatchObject({
    position: { repoId: 5, later: { a: 1 }, filled: [] },
    items: { issues: [{ ...issue, labels: [], closedAt: null }], events: [{ id: "E_1", name: "", later: true }] },
  });
  expect(milestoneFormat.toRows(state).position).not.toHaveProperty("version");
});
