import { expect, it, onTestFinished } from "vitest";
import { startBoard } from "../../support/boards.js";
import { fakeChat } from "../../support/chat.js";
import { newFile } from "../database/support.js";
import { call, eventually, serve } from "../support.js";

const LINKS = "/api/projects/acme/5/current/links";

it("hides a repo that joins a project later from a restricted viewer's link, and a digest's link from that viewer", async () => {
  const { github, clock, addIssue, api } = await startBoard({ quota: null });
  onTestFinished(github.close);
  addIssue({ Sprint: "Sprint 1", Estimate: 3 }, { title: "Known" });
  const chat = await fakeChat();
  const digests = [{ url: chat.url, kind: "slack", plan: "projects/acme/5", schedule: "0 9 * * *" }];
  const publicUrl = "https://burn.example";
  // This viewer could see any repo, but under `authorize` that cannot be known ahead.
  const options = {
    projects: ["acme/5"],
    shareLinks: true,
    database: newFile(),
    authorize: () => true,
    digests,
    publicUrl,
  };
  const { url, get } = await serve({ github, recordings: [], options, runtime: { wallClock: clock.now } });
  const made = await call(`${url}${LINKS}?type=workmap`, {
    method: "POST",
    headers: { "content-type": "application/json" },
  });

  clock.set("2026-03-03T08:00:00Z");
  addIssue({ Sprint: "Sprint 1", Estimate: 5 }, { repo: api, title: "Classified" });
  clock.set("2026-03-03T09:00:00Z");
  await eventually(() => expect(chat.posts[0]?.text).toMatch(/Added: 1 issue, 5 points.*acme\/api#1> Classified/));
  const { body } = await eventually(async () => {
    const reply = await get(made.json.url.slice(publicUrl.length));
    expect(reply.body).toContain("Hidden item");
    return reply;
  });
  expect(body).toContain("Known");
  expect(body).not.toMatch(/Classified|api/);

  const [{ id }] = (await get("/api/projects/acme/5/iterations.json")).json;
  expect((await get(LINKS.replace("current", id))).json).toMatchObject([{ madeBy: "digest", url: null, query: null }]);
});
