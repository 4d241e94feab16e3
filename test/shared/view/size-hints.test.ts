import { describe, expect, it } from "vitest";
import { isSlowPattern } from "../../../server/config/slow-pattern.js";
import { resolveView } from "../../../shared/view/resolve.js";
import { unreadSizesWarning } from "../../../shared/view/size-hints.js";
import { sizeReader } from "../../../shared/view/sizes.js";

const OTHERS = ["bug", "P-1", "0 - Backlog", "time-spent-3h", "impact: medium", "high", "2026", "v2"];

const warningFor = (labels, settings = {}) => unreadSizesWarning([...OTHERS, ...labels], resolveView(settings));

describe("labels that look like sizes and are not read", () => {
  it.each([
    { 1: 1, 3: 3, 5: 5, 8: 8 },
    { "0.5": 0.5, 13: 13 },
    { "estimate:2h": 2 },
    { "0.5 days": 0.5, "1 day": 1, "3 Days": 3 },
    { "effort/1-day": 1, "effort/3-day": 3 },
    { "⏱ time (est.): 4 hrs": 4 },
    { S: 2, M: 3, L: 5, XL: 8 },
    { small: 2, medium: 3, "x-large": 8 },
    { "complexity: 1": 1, "complexity: 8": 8 },
    { "estimate: 30m": 0.5, "estimate: 2h": 2, "estimate: 1d": 8, "estimate: 1 week": 40 },
  ])("get a setting that reads %j, and no other label", (sizes) => {
    const labels = Object.keys(sizes);
    const { code, message, fix } = warningFor(labels);
    expect(code).toBe("unread_sizes");
    for (const text of [...labels.map((label) => `"${label}"`), ...Object.values(fix)]) expect(message).toContain(text);

    const sizeOf = sizeReader(resolveView(fix));
    expect(labels.map(sizeOf)).toEqual(Object.values(sizes));
    expect(OTHERS.filter((label) => sizeOf(label) !== null)).toEqual([]);
    expect(isSlowPattern(fix.sizeLabel)).toBe(false);
    expect(warningFor(labels, fix)).toBeNull();
  });

  it("are named in order, a few at most", () => {
    expect(warningFor(["13", "8", "5", "3", "3", "2", "1"])).toEqual({
      code: "unread_sizes",
      message:
        'The labels "1", "2", "3", "5" and 2 more look like sizes, but are not read as sizes. To read them, set sizeLabel to ^(\\d\\d?|0?\\.5)$',
      fix: { sizeLabel: "^(\\d\\d?|0?\\.5)$" },
    });
  });

  it("include the usual spellings when a team's own pattern misses them", () => {
    const { fix } = warningFor(["size: 3", "size: 5"], { sizeLabel: "^pts (\\d+)$" });
    expect(["size: 3", "size: 5"].map(sizeReader(resolveView(fix)))).toEqual([3, 5]);
  });

  it.each([
    [[]],
    [["3"]],
    [["L"]],
    [["low", "medium"]],
    [["1.0", "2.0", "2.1"]],
    [["P1", "P2", "sprint 1", "sprint 2", "priority: 1", "priority: 2"]],
    [["stale: 30 days", "SLA 4h", "2fa", "3D", "i18n"]],
    [["size: 3", "size: 5", "complexity: small", "complexity: large"]],
  ])("do not include %j", (labels) => expect(warningFor(labels)).toBeNull());

  it("are not offered a pattern that the team's own sizes would leave unread", () => {
    expect(warningFor(["S", "M", "L"], { sizes: "pebble:1,rock:5" })).toBeNull();
  });
});
