import { expect, it } from "vitest";
import { parseConfig } from "../../../server/config/config.js";
import { describeConfig } from "../../../server/config/describe.js";
import { digestTargets } from "../../../server/config/digests.js";
import { loadConfig } from "../../../server/config/load.js";
import { burnline } from "../../../server/index.js";
import { faultsOf, scratchFolder } from "./support.js";

const { save } = scratchFolder();
// These addresses are only read: nothing here sends a digest.
const SLACK = "https://hooks.slack.com/services/T0/B0/planted";
const keysWith = (digest) => ({
  repos: "acme/app",
  digests: [{ url: SLACK, plan: "acme/app", schedule: "0 9 * * 1-5", ...digest }],
});

it.each([
  [SLACK, "slack"],
  ["https://discord.com/api/webhooks/1/planted", "discord"],
  ["https://a.b.environment.api.powerplatform.com/x/triggers/manual/paths/invoke?sig=planted", "teams"],
])("tells the kind of %s, and never shows it", (url, kind) => {
  const config = parseConfig(keysWith({ url }));
  expect(digestTargets(config)).toMatchObject([{ url, kind }]);
  expect(JSON.stringify(describeConfig(config))).not.toContain("planted");
});

it("takes the address from a file that the environment names", () => {
  const file = save(JSON.stringify(keysWith({ url: undefined })));
  const { config } = loadConfig({ file, env: { BURNLINE_DIGEST_URL_FILE: save(`${SLACK}\n`) } });
  expect(digestTargets(config)).toMatchObject([{ url: SLACK, kind: "slack" }]);
  expect(JSON.stringify(describeConfig(config))).not.toContain("planted");
});

it.each([
  [{ schedule: "9am" }, /schedule cannot be "9am"\. Write five cron fields/],
  [{ schedule: "0 0 9 * * 1" }, /five cron fields/],
  [{ schedule: "09:00" }, /five cron fields/],
  [{ schedule: "0 9 30 2 *" }, /No such date/],
  [{ schedule: SLACK }, /schedule is not valid/],
  [{ schedule: undefined }, /has no schedule\. Add/],
  [{ timeZone: "Europe/Berln" }, /timeZone cannot be "Europe\/Berln"\. .*Europe\/Berlin/],
  [{ kind: "irc" }, /kind cannot be "irc"\. Use one of slack, teams, discord, mattermost/],
  [{ kind: "teams" }, /kind is teams, but its url is of slack/],
  [{ url: "https://chat.example/hooks/planted" }, /needs a kind.*mattermost/],
  [{ url: "https://hooks.slack.com.example/planted" }, /needs a kind/],
  [{ url: "hooks.slack.com/planted" }, /url is not valid\. .*https:\/\//],
  [{ url: "$SLACK_URL" }, /set BURNLINE_DIGEST_URL/],
  [{ url: "https://hooks.slack.com/triggers/planted" }, /incoming webhook/],
  [{ url: "https://acme.webhook.office.com/planted" }, /Workflows/],
  [{ url: undefined }, /has no url.*BURNLINE_DIGEST_URL/],
  [{ plan: "acme" }, /plan cannot be "acme"\. Write owner\/repo or projects/],
  [{ plan: SLACK }, /plan is not valid/],
  [{ plan: "acme/other" }, /acme\/other, which is not in the allowlist\. Add it to repos/],
  [{ plan: "projects/acme/5" }, /Add it to projects/],
  [{ webhook: SLACK }, /webhook is not a known key/],
])("refuses to start with %j", (digest, fault) => {
  const faults = faultsOf(() => burnline(keysWith(digest)));
  expect(faults).toEqual([expect.stringMatching(fault)]);
  expect(faults[0]).toMatch(/^digests\[0\](?!.*planted)/);
});

it.each(["acme/app", "acme/*"])("says how to name a project, beside the repos %s", (repos) => {
  expect(faultsOf(() => burnline({ ...keysWith({ plan: "Acme/5" }), repos, projects: ["acme/5"] }))).toEqual([
    expect.stringContaining('For the project, write "projects/Acme/5".'),
  ]);
});

it.each([undefined, "none"])("refuses share links with the database %s", (database) => {
  expect(faultsOf(() => burnline({ shareLinks: true, database }))).toEqual([expect.stringMatching(/needs a database/)]);
});
