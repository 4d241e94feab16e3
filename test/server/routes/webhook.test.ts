import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import {
  call,
  eventually,
  ISSUES,
  REPORT,
  remaining,
  repoWith,
  SECRET,
  SNAPSHOT,
  serve,
  skip,
  times,
} from "../support.js";

const withWebhooks = () => serve({ options: { webhookSecret: SECRET } });

describe("webhooks", () => {
  it.each([false, true])("refresh at once and tell open pages (form: %s)", async (form) => {
    const { get, report, watch, deliver, github } = await withWebhooks();
    await Promise.all([report(), get(ISSUES)]);
    const stream = await watch();
    github.repo().close(1);
    expect((await deliver({ form, repo: "Acme/App" })).status).toBe(202);
    await eventually(() => expect(stream.messages).toEqual(['{"repo":"acme/app"}']));
    expect(remaining(await get(REPORT))).toBe(2);
    expect((await get(ISSUES)).json).toHaveLength(2);
  });

  it.each([
    ["repository", { action: "renamed", changes: { repository: { name: { from: "app" } } } }, "acme/renamed"],
    ["repository", { action: "transferred", changes: { owner: { from: { user: { login: "acme" } } } } }, "beta/app"],
    ["issues", { action: "closed" }, "acme/renamed"],
  ])("reach a repo that is configured under its old name: %s %j", async (event, payload, name) => {
    const { report, deliver, github } = await withWebhooks();
    await report();
    github.repo().rename(name);
    github.repo().close(1);
    const repository = { full_name: name, ...(event === "issues" && { id: github.repo().id }) };
    expect((await deliver({ event, body: JSON.stringify({ ...payload, repository }) })).json.refreshed).toBe(
      "acme/app",
    );
    expect(remaining(await report())).toBe(2);
  });

  it("apply a renamed label", async () => {
    const { report, deliver, github } = await withWebhooks();
    for (const number of [1, 2, 3]) github.repo().label(number, "big");
    expect(remaining(await report())).toBe(3);
    github.repo().renameLabel("big", "size: 5");
    await deliver({
      event: "label",
      body: JSON.stringify({ action: "edited", repository: { full_name: "acme/app" } }),
    });
    expect(remaining(await report())).toBe(15);
  });

  it.each(["deleted", "transferred"])(
    "erase the title of a %s issue, also if it had left the milestone",
    async (action) => {
      const { report, fresh, deliver, github } = await withWebhooks();
      github.repo().retitle(3, "To be erased");
      await report();
      skip(86_400);
      github.repo().move(3, null);
      expect((await fresh(SNAPSHOT)).body).toContain("To be erased");
      for (const number of [2, 3]) {
        github.repo().deleteIssue(number);
        await deliver({ body: JSON.stringify({ action, issue: { number }, repository: { full_name: "acme/app" } }) });
      }
      await eventually(async () => expect((await fresh(SNAPSHOT)).body).not.toContain("To be erased"));
      expect((await report()).json.days.slice(-2).map((day) => day.remaining)).toEqual([3, 1]);
    },
  );

  it("are not lost when they come during a poll", async () => {
    const { report, deliver, github } = await withWebhooks();
    await report();
    github.clearLog();
    github.fail({ kind: "delay", ms: 300, path: "/events", times: 1 });
    await deliver();
    await eventually(() => expect(github.requests.at(-1).url).toContain("/events"));
    github.repo().addMilestone("v2");
    await deliver();
    expect((await report("/api/acme/app/2/report.json")).json.milestone.title).toBe("v2");
  });

  it("wait for one page of a loading feed, however many milestones need it", async () => {
    const { get, deliver, github } = await serve({ recordings: [repoWith(1500)], options: { webhookSecret: SECRET } });
    for (let count = 2; count <= 8; count++) {
      github.repo().editMilestone(github.repo().addMilestone(`v${count}`), { created_at: "2020-01-01T00:00:00Z" });
    }
    github.fail({ kind: "delay", ms: 700, path: /events.*&page=/ });
    await times(8, (index) => get(`/api/acme/app/${index + 1}/snapshot.json`));
    await deliver();
    github.clearLog();
    const pollAt = () => github.requests.findIndex(({ url }) => url.includes("/milestones"));
    await eventually(() => expect(pollAt()).not.toBe(-1));
    expect(pollAt()).toBeLessThanOrEqual(1);
  });

  it("share a poll when they come in a burst", async () => {
    const { report, deliver, github } = await withWebhooks();
    await report();
    github.clearLog();
    await times(50, () => deliver());
    await report();
    expect(github.totals.requests).toBeLessThan(25);
  });

  it("change nothing unless they are signed and about an allowed repo", async () => {
    const { url, get, report, deliver } = await withWebhooks();
    await report();
    expect((await deliver({ secret: "another" })).status).toBe(401);
    for (const headers of [{}, { "x-hub-signature-256": "sha256=short" }]) {
      expect((await call(`${url}/webhook`, { method: "POST", body: "{}", headers })).status).toBe(401);
    }
    expect((await deliver({ body: "neither" })).status).toBe(400);
    expect((await deliver({ body: "x".repeat(6 * 2 ** 20) })).status).toBe(413);
    expect((await get("/webhook")).status).toBe(405);
    for (const ignored of [{ event: "ping" }, { event: "check_run" }, { repo: "acme/other" }]) {
      expect((await deliver(ignored)).status).toBe(200);
    }
    expect((await get(REPORT)).cache).toBe("HIT");
  });

  it("that are large and unfinished cannot fill the memory or keep usual ones out", async () => {
    const { url, deliver } = await withWebhooks();
    const headers = { "x-hub-signature-256": `sha256=${"0".repeat(64)}` };
    const statuses = [];
    for (let count = 0; count < 12; count++) {
      const upload = request(`${url}/webhook`, { method: "POST", headers }, ({ statusCode }) =>
        statuses.push(statusCode),
      );
      upload.on("error", () => {}).write(Buffer.alloc(4 * 2 ** 20));
      onTestFinished(() => void upload.destroy());
    }
    await eventually(() => expect(statuses).toContain(503));
    expect((await deliver()).status).toBe(202);
  });

  it("are refused without a secret, and cost nothing for a repo that nobody watches", async () => {
    expect((await (await serve()).deliver({ secret: "" })).code).toBe("webhooks_off");
    const { deliver, github } = await withWebhooks();
    await deliver();
    await sleep(100);
    expect(github.requests).toEqual([]);
  });
});
