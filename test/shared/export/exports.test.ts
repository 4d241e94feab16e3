import { Resvg } from "@resvg/resvg-js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { renderPng } from "../../../server/images/png.js";
import { CHART_TYPES } from "../../../shared/chart/scene.js";
import { badgeSvg } from "../../../shared/export/badge.js";
import { reportCsv } from "../../../shared/export/csv.js";
import { chartSvg, readImageOptions } from "../../../shared/export/svg.js";
import { formatNumber, percentDone, wholePercent } from "../../../shared/report/wording.js";
import { project } from "../../support/made-up.js";
import { seriesReport, sprintReport, unfinishedSprint } from "../chart/samples.js";

const sprint = sprintReport();

function titled(title: string) {
  return {
    ...sprint,
    milestone: { ...sprint.milestone, title },
    velocity: seriesReport(2, title).velocity,
    upcoming: sprint.upcoming.map((issue) => ({ ...issue, title, assignees: [title] })),
    closes: sprint.closes.map((close) => ({ ...close, assignees: [title] })),
  };
}

describe("SVG", () => {
  test("names the filters and what-if dates of its view", () => {
    const view = { assignee: "ann", label: "<bug>", due: "2026-03-27" };
    expect(chartSvg(sprint, { view })).toMatch(/Assignee ann · Label &\S+;bug&\S+; · What-if dates/);
    expect(chartSvg(sprint, { view: { assignee: null } })).toBe(chartSvg(sprint));
  });

  test("is well-formed, with no markup from a title, whatever the title holds", () => {
    const pieces = [
      "<script>",
      "]]>",
      "&",
      "&#0;",
      '"',
      "\0",
      "\b",
      "\ud83d",
      "😀",
      "\uffff",
      "\u202e",
      "var(--bl-x)",
      "\n",
    ];
    const titles = fc.array(fc.constantFrom(...pieces), { maxLength: 60 }).map((parts) => parts.join(""));
    fc.assert(
      fc.property(titles, (title) => {
        for (const svg of [badgeSvg(titled(title)), ...CHART_TYPES.map((type) => chartSvg(titled(title), { type }))]) {
          // resvg's parser refuses XML that is not well-formed.
          expect(new Resvg(svg, { font: { loadSystemFonts: false } }).width).toBeGreaterThan(0);
          expect(svg.isWellFormed()).toBe(true);
          expect(svg).not.toMatch(/<script|\u202e/);
        }
      }),
      { seed: 6, numRuns: 20 },
    );
  });

  test.each(CHART_TYPES)("a %s needs no style sheet, variable or outside file", (type) => {
    expect(chartSvg(sprint, { type, theme: "dark" })).not.toMatch(/style|class=|var\(|href/);
  });

  test("carries the title, the verdict, the legend and the time zone", () => {
    const svg = chartSvg(sprintReport({ timeZone: "Europe/Berlin" }));
    for (const text of [">v2.1<", `>${sprint.verdict}<`, ">Remaining<", "Points · Europe/Berlin"])
      expect(svg).toContain(text);
  });

  test("says when its data is stale or incomplete", () => {
    const svg = chartSvg({ ...sprint, stale: true, history: { complete: false, loading: false, progress: 1 } });
    expect(svg).toContain("out of date · history incomplete");
  });

  test("takes a theme's colours, but only plain ones", () => {
    const svg = chartSvg(sprint, { colors: { accent: "#123456", background: "ivory", due: "url(https://x.test/a)" } });
    expect(svg).toContain('stroke="#123456"');
    expect(svg).toContain('rx="6" fill="ivory"');
    expect(svg).not.toContain("x.test");
  });
});

describe("image options", () => {
  const read = (query: string) => readImageOptions(new URLSearchParams(query));

  test("have defaults, and take any letter case", () => {
    expect(read("")).toEqual({ type: "burndown", width: 800, height: 420, theme: "light" });
    expect(read("type=Sparkline&theme=DARK&width=90px")).toEqual({
      type: "sparkline",
      width: 90,
      height: 40,
      theme: "dark",
    });
  });

  test.each(["type=pie", "type=constructor", "width=99999", "width=-1", "width=1e3", "height=10", "theme=sepia"])(
    "%s is refused with its key and the fix",
    (query) => {
      const message = expect.stringMatching(new RegExp(`^${query.split("=")[0]} cannot be .* (Use|Give) `));
      expect(() => read(query)).toThrow(expect.objectContaining({ status: 400, message }));
    },
  );
});

test("a PNG has the SVG's size, and its text without the system's fonts", async () => {
  const [png, other] = await Promise.all(["Привет", "Пока"].map((title) => renderPng(chartSvg(titled(title)))));
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(["PNG", 800, 420]);
  expect(png.equals(other)).toBe(false);
});

describe("badge", () => {
  const titleOf = (report) => /<title>(.*)<\/title>/.exec(badgeSvg(report))[1];

  test("gives the milestone, its progress and its status", () => {
    expect(titleOf(sprint)).toBe("v2.1 | 45% · at risk");
    expect(titleOf({ ...sprint, status: "unknown" })).toBe("v2.1 | 45% done");
    expect(titleOf(project().report())).toBe("v1 | no issues");
  });

  test("never reads 100% while an issue is open", () => {
    const made = project();
    made.add([999, 1]);
    made.on(2).close(1);
    expect(percentDone(made.report())).toBe(99);
    expect([wholePercent(65.6, 1), wholePercent(99.7, 1), wholePercent(100, 0)]).toEqual([66, 99, 100]);
  });
});

describe("CSV", () => {
  test("has a byte-order mark, CRLF, a header and a row for each day", () => {
    const lines = reportCsv(sprint).split("\r\n");
    expect(lines[0]).toBe(
      "\ufeffdate,working,scope,done,remaining,ideal,added,removed,velocity,heat,unit,repo,milestone,carriedOver",
    );
    expect(lines[2]).toBe("2026-03-03,true,25,5,20,25.133,0,0,5,normal,points,acme/app,v2.1,0");
    expect(lines.slice(1, -1)).toHaveLength(sprint.days.length);
  });

  test.each([
    ["=1+1", "'=1+1"],
    ["+1", "'+1"],
    ["-1", "'-1"],
    ["@SUM(A1)", "'@SUM(A1)"],
    ["\t=1", "' =1"],
    ["＝1", "'＝1"],
    ["a;=1", '"a;\'=1"'],
    ['Say "hi", twice\r\n=1', '"Say ""hi"", twice  =1"'],
    ["Größe 2-b", "Größe 2-b"],
  ])("writes the title %j as %j", (title, cell) => {
    expect(reportCsv(titled(title)).split("\r\n")[1].split("acme/app,")[1]).toBe(`${cell},0`);
  });
});

test("the badge and the CSV tell of leftovers that were moved after the milestone was closed", () => {
  const made = unfinishedSprint();
  made.on("2026-03-13").closeMilestone(1);
  for (const issue of [2, 3]) made.on("2026-03-16").move(issue, 2);
  expect(badgeSvg(made.report())).toContain(">20% done, rest carried over<");
  const carried = reportCsv(made.report())
    .trim()
    .split("\r\n")
    .map((line) => line.split(",").at(-1));
  expect(carried.slice(-2)).toEqual(["0", "8"]);
});

describe("a what-if", () => {
  const cut = sprintReport({ without: [8, 9] });
  const whatIf = { ...cut, milestone: { ...cut.milestone, title: "A long title ".repeat(9) } };

  test.each(CHART_TYPES)("is marked in the smallest %s and in its description", (type) => {
    const svg = chartSvg(whatIf, {
      type,
      ...(type === "sparkline" ? { width: 40, height: 16 } : { width: 200, height: 120 }),
    });
    expect(svg).toContain("<title>What-if: ");
    expect(svg).toMatch(/<text[^>]*>what-if/i);
    expect(chartSvg(sprint, { type })).not.toMatch(/what-if/i);
  });

  test("names its issues in an image, and is marked in the badge and in each row of the CSV", () => {
    expect(chartSvg(whatIf)).toContain(">Without #8, #9<");
    expect(badgeSvg(whatIf)).toContain("(what-if)</text>");
    expect(reportCsv(cut).split(",v2.1 (what-if),")).toHaveLength(cut.days.length + 1);
  });
});

test("numbers are grouped, and rounded to two decimals", () => {
  expect([0.1 + 0.2, 1234567.891, -0.001, -1000].map(formatNumber)).toEqual(["0.3", "1,234,567.89", "0", "-1,000"]);
});
