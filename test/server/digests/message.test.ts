import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatMessage, SERVICES } from "../../../server/digests/message.js";
import { digestMarkdown } from "../../../shared/digest/markdown.js";
import { isAccepted, KINDS } from "../../support/chat.js";

const ISSUE_URL = "https://github.com/acme/app/issues/1";
const PAGE_URL = "https://burn.example/#/acme/app/1";

/** The largest shape that a digest has, with `text` wherever users' text can be. */
function digestOf(text, { count = 1, url = ISSUE_URL, name = "#1" } = {}) {
  const items = Array(count).fill({ name, url, title: text, detail: text });
  const section = (groups) => ({ heading: `Of ${text}`, groups: Array(groups).fill({ text: `Done ${text}`, items }) });
  return {
    title: `Late: ${text}`,
    status: "late",
    verdict: `Likely ${text}`,
    notes: Array(6).fill(`Only ${text}`),
    sections: [section(7), section(1), section(6), section(6)],
    link: { text: "Open in Burnline", url: PAGE_URL },
    chart: { plan: "1", alt: `Burndown of ${text}` },
  };
}

const textsIn = (value) => (typeof value === "object" ? Object.values(value).flatMap(textsIn) : [String(value)]);
const format = (kind, digest) => JSON.parse(JSON.stringify(formatMessage(SERVICES[kind], digest)));

describe.each(KINDS)("%s", (kind) => {
  it("keeps within its limits for any text", () => {
    const unit = fc.constantFrom(
      "a",
      "&",
      "<",
      "*",
      "\\",
      "@a",
      '"',
      "😀",
      "👩‍👩‍👧‍👦",
      "\ud83d",
      "e\u0301\u0301",
      "\n",
      "漢",
    );
    const text = fc.array(unit, { minLength: 1, maxLength: 3 }).map((units) => units.join("").repeat(300));
    const url = fc.constantFrom(ISSUE_URL, `${ISSUE_URL}?${"&".repeat(450)}`, ISSUE_URL + "x".repeat(4000));
    fc.assert(
      fc.property(text, fc.constantFrom(0, 1, 400), url, (text, count, url) => {
        const digest = digestOf(text, { count, url, name: `${"o".repeat(39)}/${"_r".repeat(50)}#1` });
        expect(isAccepted(kind, format(kind, digest))).toBe(true);
      }),
      { seed: 16, numRuns: 40 },
    );
  });

  it("is refused by the fake if it is too large", () => {
    const text = JSON.stringify(format(kind, digestOf("needle"))).replaceAll("needle", "x".repeat(5000));
    expect(isAccepted(kind, JSON.parse(text))).toBe(false);
  });

  it("lets no text ping or become a link", () => {
    const hostile = "@channel @everyone <!here> <@U1> https://a.test www.b.test c.test/x mailto:d :tada: {{DATE(1)}}";
    const texts = [hostile, hostile.slice(40)].flatMap((text) => textsIn(format(kind, digestOf(text))));
    const words = texts.join("\n").replaceAll(ISSUE_URL, "").replaceAll(PAGE_URL, "");
    expect(words).toContain("everyone");
    expect(words).not.toMatch(/@\w|:\/\/|www\.\w|\w\.test|mailto:\w|:tada|\{\{/);
    if (kind !== "teams") expect(words).not.toMatch(/(?<!\\)<[!@]/);
  });
});

describe("markup in users' text", () => {
  const whole = digestOf("*b* _i_ a_b `c` [l](u) <x|y> &\n> q");
  const digest = { ...whole, sections: whole.sections.slice(1, 2) };
  const firstItem = (text) => text.split("\n").find((line) => line.includes(ISSUE_URL));
  const escaped = "\\*b\\* \\_i\\_ a\\_b \\`c\\` \\[l\\](u) \\<x\\|y\\> \\& \\> q";

  it("is swapped or made an entity for Slack, which has no other escape", () => {
    const { blocks } = format("slack", digest);
    expect(firstItem(blocks[1].text.text)).toContain(
      `• <${ISSUE_URL}|#1> ∗b∗ ˍiˍ a_b ˋcˋ [l](u) &lt;x|y&gt; &amp; &gt; q`,
    );
    expect(blocks.every(({ text }) => text.verbatim)).toBe(true);
  });

  it("is escaped for Discord, where all mentions are off too", () => {
    const { allowed_mentions, embeds } = format("discord", digest);
    expect(allowed_mentions).toEqual({ parse: [] });
    expect(firstItem(embeds[0].description)).toContain(`• [#1](${ISSUE_URL}) ${escaped}`);
    expect(embeds[0].title).not.toMatch(/[*`[<|]/);
  });

  it("has no < for Mattermost, which reads Slack's syntax before Markdown", () => {
    const body = format("mattermost", digest);
    expect(firstItem(body.attachments[0].text)).toContain(escaped.replace("\\<", "&lt;"));
    expect(JSON.stringify(body)).not.toContain("<");
  });

  it("goes into TextRuns alone for Teams", () => {
    const { body } = format("teams", digest).attachments[0].content;
    expect(new Set(body.flatMap(({ inlines }) => inlines.map(({ type }) => type)))).toEqual(new Set(["TextRun"]));
    expect(body[0].inlines[0].text).toBe("Late: *b* _i_ a_b `c` [l](u) <x|y> & > q");
  });

  it("is escaped in a Markdown document", () => {
    expect(firstItem(digestMarkdown(digest))).toContain(`- [#1](${ISSUE_URL}) ${escaped}`);
  });

  it("cannot come from an address either", () => {
    const line = (url) =>
      digestMarkdown(digestOf("t", { url }))
        .split("\n")
        .find((each) => each.startsWith("- "));
    expect(line("https://a.test/x) @all <b>|")).toBe("- [#1](https://a.test/x%29%20%40all%20%3Cb%3E%7c) t (t)");
    expect(line("javascript:alert(1)")).toBe("- \\#\u200b1 t (t)");
  });
});
