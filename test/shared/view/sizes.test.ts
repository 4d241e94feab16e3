import { describe, expect, it } from "vitest";
import { resolveView } from "../../../shared/view/resolve.js";
import { sizeReader } from "../../../shared/view/sizes.js";

describe("size labels", () => {
  const sizeOf = sizeReader(resolveView());

  it.each(
    Object.entries({
      "size 3": 3,
      "Size: 5": 5,
      "size: 0.5pt": 0.5,
      "size: 0,5": 0.5,
      "size/XL": 8,
      SIZE_xxl: 13,
      "size=0": 0,
      "Points: 6": 6,
      "🔢 points: 1": 1,
      "story points 3": 3,
      "story-points/3": 3,
      "SP: 1": 1,
      "estimate 2": 2,
      "weight: 2": 2,
      "3 points": 3,
      "3-points": 3,
      "feature (1 point)": 1,
      "feature: 2_points": 2,
      "feature/2-points": 2,
      "effort: small": 2,
      "effort - Medium": 3,
      "effort:large": 5,
      "size: 13+pt": 13,
      "size: 13+": 13,
      "size: .5": 0.5,
      ".5 points": 0.5,
      "1/2 point": 0.5,
      "½ point": 0.5,
      "size: 1/2": 0.5,
      "size/1/2": 0.5,
      "1½ points": 1.5,
      "1 1/2 points": 1.5,
      "size: ¼": 0.25,
      "Size: Medium (2-3 days)": 3,
      "size/L - a week": 5,
      "Size: L (8 points)": 8,
      "size: M (5)": 5,
      "size: M (1-2)": 3,
      "size: 3 (2-3 days)": 3,
      "M effort": 3,
      "medium effort": 3,
      "low-effort": 2,
      "effort: (2) average": 2,
      "Size 2 - medium": 2,
      "size-5-large": 5,
      "effort2: days": 2,
      "effort: low": 2,
      "effort: high": 5,
      "effort: very high": 8,
      "size: x-large": 8,
      "Size-XLarge": 8,
      "size: extra small": 1,
      "size: 2XL": 13,
      "size: 🐘 large": 5,
      "size [M]": 3,
      "size::3": 3,
      SP3: 3,
      "3SP": 3,
      "⏱ 5 pts": 5,
      "[3 story points]": 3,
      "storypoints:3": 3,
      "estimate: ~3": 3,
      "est: 5": 5,
      "Estimation: S": 2,
      "t-shirt size: XL": 8,
      "T-Shirt: M": 3,
      "level of effort: 3": 3,
      "effort-level/high": 5,
      ":shirt: size 3": 3,
    }),
  )("%s is %d", (label, points) => expect(sizeOf(label)).toBe(points));

  it.each([
    "sprint-1",
    "p0",
    "iteration 30",
    "v2",
    "2026",
    "high",
    "size: missing",
    "sizes",
    "size: constructor",
    "resize 3",
    "3 endpoints",
    "estimate: 2 days",
    "bounty: 100 points",
    "business value: 8 points",
    "reward (50 pts)",
    "priority: 3 points",
    "value points: 8",
    "10 points bounty",
    "impact: medium",
    "priority: low",
    "complexity: small",
    "P-1",
    "time-spent-3h",
    "0 - Backlog",
    "estimate:2h",
    "effort/1-day",
    "estimate: 2 (days)",
    "estimate: 2 - 3 days",
    "size: 100-499",
    "size: 10 MB",
    "bundle size: large",
    "font-size: 12",
    "best effort",
    "needs estimate",
    "spam",
    "medium",
  ])("%s is no size", (label) => expect(sizeOf(label)).toBeNull());

  it("follow a team's own pattern and names", () => {
    const own = sizeReader(resolveView({ sizeLabel: "^t-(\\w+)$", sizes: { Huge: 20 } }));
    expect(["T-HUGE", "t-4", "size 3"].map(own)).toEqual([20, 4, null]);
  });

  it("take a team's own points under any name for the same size", () => {
    const labels = ["effort: low", "size/M", "effort: high", "size: x-large", "size/XS"];
    const read = (sizes) => labels.map(sizeReader(resolveView({ sizes })));
    expect(read("S:1,M:2,L:4,XL:16,huge:99")).toEqual([1, 2, 4, 16, null]);
    expect(read("small:10,medium:20,large:30,extra large:40")).toEqual([10, 20, 30, 40, null]);
    expect(read("low:0,s:1,high:7,l:9")).toEqual([0, null, 7, null, null]);
  });
});
