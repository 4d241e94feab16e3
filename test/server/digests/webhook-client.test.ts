import { expect, it, onTestFinished, vi } from "vitest";
import { Clock } from "../../../server/base/clock.js";
import { WebhookClient } from "../../../server/digests/webhook-client.js";
import { fakeChat, HOOK_SECRET, KINDS } from "../../support/chat.js";

const DIGEST = {
  title: "On track: Sprint 1",
  status: "on-track",
  verdict: "Likely all done",
  notes: [],
  sections: [],
  link: { text: "Open", url: "https://burn.example/" },
  chart: { plan: "1", alt: "Burndown" },
};
const IMAGE = "https://burn.example/shared/x/chart.png";

/** Sends to a fake that gives these replies first. Waits are recorded, and take no time. */
async function send(kind, replies = [], chart = undefined, timeoutMs = undefined) {
  const chat = await fakeChat(kind, () => replies.shift());
  const clock = new Clock(() => Date.UTC(2026, 2, 2));
  const waits = [];
  vi.spyOn(clock, "sleep").mockImplementation(async (ms) => void waits.push(ms));
  const client = new WebhookClient(clock, {}, timeoutMs);
  onTestFinished(() => client.close());
  const result = await client
    .send({ url: `${chat.url}?sig=1`, kind }, DIGEST, async () => chart)
    .catch((error) => error);
  return { ...chat, result, waits };
}

it.each(KINDS)("posts to %s with the chart, and again without it if that is refused", async (kind) => {
  const chart = kind === "discord" ? Buffer.from("a PNG") : IMAGE;
  const { result, posts } = await send(kind, [], chart);
  expect(result).toEqual({ lacksChart: false });
  expect(posts[0].url).toBe(`/hooks/${HOOK_SECRET}?sig=1${kind === "discord" ? "&wait=true" : ""}`);
  expect(kind === "discord" ? await posts[0].file.text() : posts[0].text).toContain(String(chart));

  const second = await send(kind, [[400, "invalid_blocks"]], chart);
  expect(second.result).toEqual({ lacksChart: true });
  expect(second.posts.map(({ text, file }) => text.includes("chart.png") || Boolean(file))).toEqual([false]);
});

it("waits as long as a 429 says, in a header or in Discord's body", async () => {
  const { waits, posts } = await send("discord", [
    [429, "", { "retry-after": "7" }],
    [429, '{"retry_after":2.5}'],
    [429, "", { "retry-after": "Mon, 02 Mar 2026 00:00:30 GMT" }],
  ]);
  expect(waits).toEqual([7000, 2500, 30_000]);
  expect(posts).toHaveLength(1);
});

it("leaves a long wait to its caller", async () => {
  const { result, requests } = await send("slack", [[429, "", { "retry-after": "600" }]]);
  expect(result).toMatchObject({ temporary: true, retryAt: Date.UTC(2026, 2, 2, 0, 10) });
  expect(requests).toHaveLength(1);
});

it("tries a failing service four times, and quotes nothing of its reply", async () => {
  const { result, requests } = await send("teams", Array(9).fill([503, `No /hooks/${HOOK_SECRET}`]));
  expect(result).toMatchObject({ message: "Teams answered 503. The fault is on its side.", temporary: true });
  expect(requests).toHaveLength(4);
});

it("stops at once when the webhook is gone", async () => {
  const { result, requests } = await send("slack", [[410, "channel_is_archived"]], IMAGE);
  expect(result.message).toMatch(/^Slack answered 410 \(channel_is_archived\)\. .*Make a new one/);
  expect(requests).toHaveLength(1);
});

it("follows no redirect", async () => {
  const other = await fakeChat();
  const { result } = await send("slack", [[307, "", { location: other.url }]]);
  expect(result.message).toContain("Redirects are not followed");
  expect(other.requests).toEqual([]);
});

it("does not repeat a post that was never answered", async () => {
  const { result, waits } = await send("slack", ["hang"], undefined, 200);
  expect(result).toMatchObject({ code: "digest_unconfirmed", temporary: false });
  expect(waits).toEqual([]);
});
