import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { fakeChat, HOOK_SECRET } from "../../support/chat.js";
import { sprintTeam } from "../../support/sprints.js";
import { scratchFolder } from "../config/support.js";
import { serve } from "../support.js";
import { launch, runCommand } from "./support.js";

const { folder: cwd, save } = scratchFolder();
const p = sprintTeam([3]);
// Saturday, the day after sprint 1.
p.on("2026-01-17");
const replay = ["--replay", save(JSON.stringify(p.repo.toRecording()))];

const digestTo = ({ url }, kind) => ({ url, kind, plan: "acme/app", schedule: "0 9 * * 1-5" });
const envWith = (keys) => ({ BURNLINE_CONFIG_JSON: JSON.stringify({ repos: "acme/app", ...keys }) });

it("sends each digest on a day off too, and fails if one was not sent", async () => {
  const [gone, discord] = [await fakeChat("slack", () => [404, "no_service"]), await fakeChat("discord")];
  const env = envWith({ digests: [digestTo(gone, "slack"), digestTo(discord, "discord")] });
  const { status, stderr } = await runCommand(["digest", ...replay], { cwd, env });
  expect(status).toBe(1);
  expect(stderr).toMatch(/digests\[0\] .* failed\. Slack answered 404 \(no_service\).*\ndigests\[1\] .* was sent\.\n$/);
  expect(stderr).not.toContain(HOOK_SECRET);
  expect(discord.posts[0].text).toContain("Review of Sprint 1");
  expect(await discord.posts[0].file.slice(1, 4).text()).toBe("PNG");
});

it.each([
  [{}, /no chart.*Set publicUrl/],
  [{ publicUrl: "https://burn.example" }, /no chart.*server's database/],
])("says why share links gave no chart, with %j", async (keys, reason) => {
  const { github } = await serve();
  const env = envWith({
    ...keys,
    apiUrl: github.url,
    token: "made-up",
    shareLinks: true,
    digests: [digestTo(await fakeChat("slack"), "slack")],
  });
  expect(await runCommand(["digest"], { cwd, env })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(reason),
  });
});

it("prints the body in a dry run, with the words of report --format markdown", async () => {
  const chat = await fakeChat("mattermost");
  const env = envWith({ digests: [digestTo(chat, "mattermost")] });
  const dry = await runCommand(["digest", "--dry-run", ...replay], { cwd, env });
  expect(dry).toMatchObject({ status: 0, stderr: "" });
  expect(dry.stdout).not.toContain(HOOK_SECRET);
  expect(chat.requests).toEqual([]);
  const [{ title, text }] = JSON.parse(dry.stdout).attachments;
  const { stdout } = await runCommand(["report", "--format", "markdown", ...replay], { cwd, env });
  const linesOf = (markdown) => markdown.split(/\n+/).filter(Boolean);
  expect(linesOf(stdout)).toEqual(linesOf(`## ${title}\n${text.replaceAll("•", "-")}`));
});

it("carries on from the last digest if there is a database", async () => {
  const [chat, { github }] = [await fakeChat(), await serve()];
  const env = envWith({ digests: [digestTo(chat, "slack")], apiUrl: github.url, token: "t", database: "digest.db" });
  github.repo().close(1);
  for (const _ of [1, 2]) expect((await runCommand(["digest"], { cwd, env })).status).toBe(0);
  expect(chat.posts.map(({ text }) => /Done: 1 issue|Nothing has changed/.exec(text)[0])).toEqual([
    "Done: 1 issue",
    "Nothing has changed",
  ]);
});

it("writes the chart as a PNG", async () => {
  const { child } = launch(["report", "--format", "png", "--width", "500", ...replay], { cwd });
  const png = await buffer(child.stdout.setEncoding("hex").map((hex) => Buffer.from(hex, "hex")));
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 500]);
});

it("lets a host app exit while a digest is scheduled", async () => {
  const entry = JSON.stringify(fileURLToPath(new URL("../../../dist/server/index.js", import.meta.url)));
  const options = { repos: "acme/app", digests: [{ ...digestTo(await fakeChat(), "slack"), schedule: "0 9 1 6 *" }] };
  const script = save(`require(${entry}).burnline(${JSON.stringify(options)});`, "host.cjs");
  expect(await once(launch([], { cwd, script }).child, "exit")).toEqual([0, null]);
});
