import { afterEach, describe, expect, it } from "vitest";
import { type FakeGitHub, type FakeGitHubOptions, PLANTED, startFakeGitHub } from "../../../server/fake/github.js";
import { loadSnapshot } from "../../../shared/load/load-snapshot.js";
import { RepoTracker } from "../../../shared/load/tracker.js";
import { buildReport } from "../../../shared/report/report.js";
import { emptyRecording, project } from "../../support/made-up.js";

let github: FakeGitHub;
afterEach(() => github.close());

async function serve(p, options: FakeGitHubOptions = {}) {
  github = await startFakeGitHub([p.repo.toRecording()], { now: p.now, wallClock: p.now, ...options });
  return { repo: "acme/app", apiUrl: github.url, token: "secret-token", fetch, now: p.now };
}

const calls = (pattern: RegExp) => github.requests.filter(({ url }) => pattern.test(url)).length;
const FEED = /issues\/events/;
const OWN_EVENTS = /issues\/\d+\/events/;
const scopes = (snapshot) => buildReport(snapshot).days.map(({ scope }) => scope);

function chatter(p, count: number) {
  for (let index = 0; index < count; index++) p.repo.addEvent(3, { event: "mentioned" });
}

/** Three issues on day 1. On day 2 a fourth, as old, joins and one leaves. Then a long tail of noise. */
function noisyProject(noise: number) {
  const p = project();
  p.add(3);
  const late = p.repo.addIssue();
  p.on(2).move(late, 1);
  p.repo.move(3, null);
  p.on(3);
  chatter(p, noise);
  return p;
}

describe("choosing a milestone", () => {
  it("takes the one due soonest, then one with no due date, then the last closed", async () => {
    const p = project();
    p.repo.addMilestone("later", { due: "2026-05-01" });
    p.repo.addMilestone("sooner", { due: "2026-04-01" });
    const source = await serve(p);
    const current = async () => (await loadSnapshot(source)).milestone.number;
    const chosen = [await current()];
    for (const [day, number] of [3, 2, 1].entries()) {
      p.on(2 + day);
      github.repo().closeMilestone(number);
      chosen.push(await current());
    }
    expect(chosen).toEqual([3, 2, 1, 1]);
    github.repo().editMilestone(2, { closed_at: "2026-03-09T00:00:00Z" });
    expect(await current()).toBe(2);
  });

  it("takes the largest of several with no due date", async () => {
    const p = project({ title: "someday" });
    p.repo.addIssue({ milestone: p.repo.addMilestone("v1") });
    expect((await loadSnapshot(await serve(p))).milestone.title).toBe("v1");
  });
});

describe("reading a milestone", () => {
  it.each([{}, { issuePaging: "numbered" as const, basePath: "/api/v3", quota: null }])(
    "follows every page (%j) and keeps no body",
    async (options) => {
      const p = project();
      p.add(250);
      p.on(2).close(7);
      const snapshot = await loadSnapshot(await serve(p, options));
      expect(buildReport(snapshot).totals).toMatchObject({ scope: 250, done: 1 });
      for (const secret of [...Object.values(PLANTED), "secret-token"])
        expect(JSON.stringify(snapshot)).not.toContain(secret);
    },
  );

  it("finds who left an empty milestone", async () => {
    const p = project();
    p.add(1);
    p.on(2).move(1, null);
    expect(scopes(await loadSnapshot(await serve(p)))).toEqual([1, 0]);
  });

  it("does not believe counters of 0 and 0", async () => {
    const p = project();
    p.add(30);
    p.repo.events = [];
    Object.assign(p.repo.milestones.get(1), { open_issues: 0, closed_issues: 0 });
    expect(scopes(await loadSnapshot(await serve(p)))).toEqual([30]);
  });

  it("tries again after one 401", async () => {
    const source = await serve(noisyProject(0));
    github.fail({ kind: "status", status: 401, path: "issues?", times: 1 });
    expect(scopes(await loadSnapshot(source))).toEqual([3, 3, 3]);
  });

  it("charts pull requests where issues are switched off", async () => {
    const p = project();
    p.repo.addIssue({ milestone: 1, pullRequest: true });
    p.repo.hasIssues = false;
    const snapshot = await loadSnapshot(await serve(p));
    expect([snapshot.issuesOff, buildReport(snapshot, { pullRequests: true }).totals.scope]).toEqual([true, 1]);
  });

  it("reads the feed only as far back as needed, and once for all milestones", async () => {
    const p = noisyProject(500);
    const next = p.on(5).addMilestone("v2");
    p.repo.addIssue({ milestone: next });
    const tracker = new RepoTracker(await serve(p));
    await tracker.refresh();
    await tracker.readIssues(next);
    await tracker.readHistory(next);
    expect(calls(FEED)).toBe(1);
    await tracker.readIssues(1);
    await Promise.all([tracker.readHistory(1), tracker.readHistory(1)]);
    expect(calls(FEED)).toBe(6);
    expect(scopes(tracker.snapshot(1))).toEqual([3, 3, 3, 3, 3]);
  });

  it("answers from the issue list before the feed is read", async () => {
    const tracker = new RepoTracker(await serve(noisyProject(300)));
    await tracker.refresh();
    await tracker.readIssues(1);
    expect(buildReport(tracker.snapshot(1))).toMatchObject({
      totals: { scope: 3 },
      history: { loading: true, complete: false },
    });
    await tracker.readHistory(1);
    expect(buildReport(tracker.snapshot(1)).history).toEqual({ loading: false, complete: true, progress: 1 });
  });
});

describe("while a page of history is on its way", () => {
  it("a poll does not wait for it, and nothing that the poll found is lost", async () => {
    const p = noisyProject(300);
    const source = await serve(p);
    const held = {};
    const [arrived, released] = ["arrive", "release"].map(
      (name) => new Promise((resolve) => Object.assign(held, { [name]: resolve })),
    );
    const slow = async (url: string, init) => {
      const reply = await fetch(url, init);
      if (FEED.test(url) && /[?&]page=4/.test(url)) {
        held.arrive();
        await released;
      }
      return reply;
    };
    const tracker = new RepoTracker({ ...source, fetch: slow });
    await tracker.refresh();
    await tracker.readIssues(1);
    const history = tracker.readHistory(1);
    await arrived;
    p.on(4);
    github.repo().close(1);
    github.repo().close(2);
    await tracker.refresh();
    expect(buildReport(tracker.snapshot(1))).toMatchObject({ totals: { closed: 2 }, history: { loading: true } });
    held.release();
    await history;
    expect(tracker.snapshot(1)).toEqual(await loadSnapshot(source));
  });
});

describe("when the feed stops short", () => {
  const gap = (snapshot) => buildReport(snapshot).warnings.find(({ code }) => code.startsWith("history_"));

  it("fills in today's members past GitHub's cap, and says who is missing", async () => {
    const snapshot = await loadSnapshot(await serve(noisyProject(400), { feedCap: 200 }));
    expect(scopes(snapshot)).toEqual([2, 3, 3]);
    expect(calls(OWN_EVENTS)).toBeGreaterThanOrEqual(3);
    expect(buildReport(snapshot).history).toMatchObject({ complete: false, loading: false });
    expect(gap(snapshot)).toMatchObject({ code: "history_capped", message: /left this milestone before 2026-03-04/ });
  });

  it("notices a feed that ends early without an error", async () => {
    const source = await serve(noisyProject(400));
    const silent = async (url: string, init) => {
      const reply = await fetch(url, init);
      return /events.*page=2\b/.test(url) && FEED.test(url) ? new Response(await reply.text()) : reply;
    };
    const snapshot = await loadSnapshot({ ...source, fetch: silent });
    expect(scopes(snapshot)).toEqual([2, 3, 3]);
    expect(gap(snapshot)?.code).toBe("history_capped");
  });

  it("spends a small quota on today's members, keeps some back, and carries on after the reset", async () => {
    const p = noisyProject(3000);
    const tracker = new RepoTracker(await serve(p, { quota: { limit: 20 } }));
    await tracker.refresh();
    await tracker.readIssues(1);
    await tracker.readHistory(1);
    expect(scopes(tracker.snapshot(1))).toEqual([2, 3, 3]);
    expect(gap(tracker.snapshot(1))?.message).toMatch(/rate limit is used up until 2026-03-04 13:00 UTC/);
    expect(github.totals.charged).toBe(18);
    expect(tracker.needsHistory(1)).toBe(false);

    github.setQuota({ limit: 5000 });
    p.on("2026-03-04T14:00:00Z");
    await tracker.readHistory(1);
    expect(scopes(tracker.snapshot(1))).toEqual([3, 3, 3]);
    expect(buildReport(tracker.snapshot(1)).history.complete).toBe(true);
  });

  it("still reads a short feed when little of a large quota is left, but not a long one", async () => {
    const quota = { limit: 5000, remaining: 150 };
    expect(gap(await loadSnapshot(await serve(noisyProject(150), { quota })))).toBeUndefined();
    await github.close();
    expect(gap(await loadSnapshot(await serve(noisyProject(900), { quota })))?.code).toBe("history_unread");
    expect(calls(FEED)).toBe(5);
  });

  it("keeps what it has through a fault, and finishes later", async () => {
    const tracker = new RepoTracker(await serve(noisyProject(400)));
    github.fail({ kind: "cut-off", path: FEED, after: 2, times: 1 });
    await tracker.refresh();
    await tracker.readIssues(1);
    await tracker.readHistory(1);
    expect(gap(tracker.snapshot(1))).toMatchObject({ code: "history_unread", message: /3 current members/ });
    await tracker.readHistory(1);
    expect(gap(tracker.snapshot(1))).toBeUndefined();
    expect(calls(FEED)).toBe(6);
  });
});

describe("bad input", () => {
  const forbidden = (message) => ({ kind: "status", status: 403, body: { message } });
  const failure = (source) => loadSnapshot(source).then(JSON.stringify, (error) => `${error.code}: ${error.message}`);

  it("names an unknown or ill-formed repo or milestone", async () => {
    const source = await serve(project());
    expect(await failure({ ...source, repo: "acme/nope" })).toMatch(/^not_found: .*acme\/nope.*needs a token/);
    expect(await failure({ ...source, repo: "acme/../x" })).toMatch(/^bad_repo: .*owner\/name/);
    expect(await failure({ ...source, milestone: 9 })).toMatch(/^milestone_not_found: .*no milestone 9.*such as 1/);
    expect(await failure({ ...source, milestone: "v1" })).toMatch(/^bad_milestone: .*Give its number/);
    github.addRepo(emptyRecording("acme/bare"));
    expect(await failure({ ...source, repo: "acme/bare" })).toMatch(/^no_milestones: .*Create one/);
  });

  it("names a rejected token without quoting it", async () => {
    const message = await failure(await serve(project(), { tokens: { other: {} } }));
    expect(message).toMatch(/^bad_credentials: GitHub rejected the token/);
    expect(message).not.toContain("secret-token");
  });

  it("says when issues are switched off", async () => {
    const source = await serve(project());
    github.repo().hasIssues = false;
    expect(await failure(source)).toMatch(/^issues_disabled: .*Switch them on/);
  });

  it.each([
    [{ kind: "html" }, "malformed_reply"],
    [{ kind: "cut-off" }, "malformed_reply"],
    [{ kind: "status", status: 200, body: { message: "hello" } }, "malformed_reply"],
    [{ kind: "status", status: 200, body: [{ number: "1" }, null] }, "malformed_reply"],
    [{ kind: "status", status: 503 }, "github_down"],
    [{ kind: "reset" }, "unreachable"],
    [{ kind: "rate-limit" }, "rate_limited"],
    [{ kind: "secondary-limit" }, "rate_limited"],
    [{ kind: "sso" }, "sso_required"],
    [{ kind: "permission" }, "missing_permission"],
    [
      forbidden("The 'acme' organization forbids access via a token whose lifetime is greater than 366 days."),
      "forbidden_by_policy: .*expires sooner",
    ],
    [forbidden("`acme` forbids access via a personal access token (classic)."), "forbidden_by_policy: .*kind of token"],
    [forbidden("The `acme` organization has an IP allow list enabled."), "forbidden_by_policy: .*IP allow list"],
    [forbidden("This installation has been suspended"), "forbidden_by_policy: .*suspended"],
    [forbidden("Maximum number of login attempts exceeded. Please try again later."), "locked_out"],
  ])("never turns %j on the issue list into a zero", async (fault, code) => {
    const source = await serve(noisyProject(0));
    github.fail({ ...fault, path: "issues?" } as never);
    expect(await failure(source)).toMatch(new RegExp(`^${code}\\b`));
  });

  it("does not follow a Link to another origin", async () => {
    const source = await serve(noisyProject(0));
    const elsewhere = await startFakeGitHub([]);
    github.fail({
      kind: "status",
      status: 200,
      body: [],
      headers: { link: `<${elsewhere.url}/x>; rel="next"` },
      path: "issues?",
    });
    expect(await failure(source)).toMatch(/^malformed_reply/);
    expect(elsewhere.requests).toEqual([]);
    await elsewhere.close();
  });
});
