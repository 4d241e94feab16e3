import { expect, it, onTestFinished } from "vitest";
import { sprintsFrom } from "../../../server/fake/board.js";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { projectFormat } from "../../../server/sources/project-rows.js";
import { graphql } from "../../support/graphql.js";
import { TOKEN } from "../../support/server.js";
import { newFile, open } from "../database/support.js";
import { eventually, repoWith, serve, skip, wallClock } from "../support.js";

const DAY = 86_400;
const API = "/api/projects/acme/1/current";

/** A sprint that starts today with items of 1, 2 and 4 points. On its second day the last is taken out. */
async function recorded(options = {}) {
  const github = await startFakeGitHub([repoWith(3)], { now: wallClock, wallClock, graphql });
  onTestFinished(github.close);
  skip(DAY - ((wallClock() / 1000) % DAY) + 3600);
  const board = github.addBoard({ owner: "acme" });
  board.addIterationField("Sprint", sprintsFrom(new Date(wallClock()).toISOString().slice(0, 10), 2));
  board.addField("Estimate");
  const items = [1, 2, 4].map((Estimate, index) =>
    board.add(github.repo(), index + 1, { Sprint: "Sprint 1", Estimate }),
  );
  const start = (more = {}) => serve({ github, options: { projects: ["acme/1"], ...options, ...more } });
  const server = await start();
  await daysAre(server, [7]);
  skip(DAY);
  board.set(items[2], { Sprint: null });
  await daysAre(server, [7, 3]);
  return { github, server, start };
}

const daysAre = (server, expected) =>
  eventually(async () =>
    expect((await server.get(`${API}/report.json`)).json.days?.map(({ scope }) => scope)).toEqual(expected),
  );

it("gives the same Snapshot from SQLite after a restart, with another token too", async () => {
  const database = newFile();
  const { server, start } = await recorded({ database });
  const { fetchedAt, ...before } = (await server.get(`${API}/snapshot.json`)).json;
  await server.handler.close();
  const stored = await open(database);
  expect([(await stored.items("plans")).length, (await stored.items("issues")).length]).toEqual([2, 3]);
  for (const token of [TOKEN, "another-token"]) {
    skip(60);
    const next = await start({ token });
    expect((await next.fresh(`${API}/snapshot.json`)).json).toEqual({ ...before, fetchedAt: expect.any(String) });
    await next.handler.close();
  }
});

it.each([false, true])(
  "serves nothing while access is gone, and has the record when it is back (database: %s)",
  async (hasDatabase) => {
    const { github, server } = await recorded(hasDatabase ? { database: newFile() } : {});
    github.accounts.grant(TOKEN, { projects: [] });
    skip(600);
    await eventually(async () => expect((await server.get(`${API}/report.json`)).status).toBe(404));
    github.accounts.grant(TOKEN);
    skip(DAY);
    await daysAre(server, [7, 3, 3]);
  },
);

it("asks for a token before it calls GitHub", async () => {
  const server = await serve({ options: { projects: ["acme/1"], token: undefined }, github: { graphql } });
  const { json } = await server.get(`${API}/report.json`);
  expect([json.error.code, server.github.totals.points]).toEqual(["token_needed", 0]);
});

it("keeps the fields of rows that it does not know, and stores no state version", () => {
  const item = { ids: ["PVTI_1"], serial: 1, later: [1] };
  const state = projectFormat.fromRows("projects/acme/1", {
    position: { id: "PVT_1", project: "projects/former/1", later: true },
    items: { plans: [], issues: [item], events: [] },
  });
  const { position, items } = projectFormat.toRows(state);
  expect(position).toMatchObject({ id: "PVT_1", project: "projects/acme/1", later: true, outages: [] });
  expect([items.issues, "version" in position]).toEqual([[item], false]);
});
