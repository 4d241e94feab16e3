import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addDays } from "../../../shared/calendar/day.js";
import { trimMilestone } from "../../../shared/load/trim.js";
import { mayHoldStart } from "../../../shared/text/start-reader.js";
import { writtenStart } from "../../../shared/text/written-start.js";
import { hasRecordings, recordingPath } from "../../support/recordings.js";

const START = "2026-03-02";
const DUE = "2026-03-13";
const NONE = { start: null };

/** As the loader does it, so that each case below also shows that the parser is not skipped for it. */
function read(text) {
  const milestone = { title: "Sprint 5", description: "", created: "2026-01-05", due: DUE, ...text };
  return mayHoldStart(milestone.title, milestone.description) ? writtenStart(milestone) : NONE;
}

const RANGES = [
  "2026-03-02 - 2026-03-13",
  "2026-03-02..2026-03-13",
  "2026-03-02/2026-03-13",
  "2026-03-02_2026-03-13",
  "2026/03/02 ~ 2026/03/13",
  "2026.03.02-2026.03.13",
  "20260302-20260313",
  "Mar 2 - Mar 13, 2026",
  "Mar. 2 – Mar. 13",
  "March 2nd to March 13th",
  "March 2-13",
  "Mar 2–13, 2026",
  "Mar2-Mar13",
  "MARCH 2 THRU MARCH 13",
  "Mon, March 2 through Fri, March 13",
  "Monday 2 March until Friday 13 March 2026",
  "2 Mar-13 Mar",
  "2 Mar 26 - 13 Mar 26",
  "02-Mar-26 to 13-Mar-26",
  "2-13 March",
  "2nd - 13th March 2026",
  "2 to 13 March",
  "the 2nd of March to the 13th of March",
  "3/2/2026 - 3/13/2026",
  "3/2/26-3/13/26",
  "3/2-3/13",
  "3/2 → 3/13/2026",
  "Mon 3/2 -> Fri 3/13",
  "02/03 - 13/03",
  "02-03-2026 — 13-03-2026",
  "03-02 to 03-13",
  "02.03.2026 - 13.03.2026",
  "02.03.26-13.03.26",
  "02.03 - 13.03",
  "2.3.-13.3.",
  "2.-13.3.2026",
  "2. März bis 13. März 2026",
  "2 de marzo al 13 de marzo",
  "2026年3月2日～2026年3月13日",
  "Mar 2, 9:00 am - Mar 13, 5pm",
];

describe("a start in the description", () => {
  it.each([
    "start: 2026-03-02",
    "start:2026-03-02T09:00:00Z",
    "Goals\r\n> startdate 2026-03-02\r\nMore",
    "- __Start-date__: `2026-03-02`",
    "Starts: 2026-03-02",
    "#### Start Date: March 2, 2026",
    "### Start date\n\nMarch 2, 2026",
    "start_date: 2026/3/2",
    '{"startDate": "2026-03-02"}',
    "<!-- start = 2026-03-02 -->",
    "<b>Start:</b> 2 Mar 2026<br>End: 13 Mar 2026",
    "| Start | 2026-03-02 |\n| End | 2026-03-13 |",
    "| Start | End |\n|---|---|\n| 2026-03-02 | 2026-03-13 |",
    "📅 Sprint start: Monday, March 2nd",
    ":calendar: Starts Mar. 2",
    "Sprint starting 2026-03-02 (Mon), ending 2026-03-13 (Fri)",
    "Ship the new basket. This sprint begins on the 2nd of March.",
    "Basket rewrite, starting March 2",
    "Due: 2026-03-13 Start: 2026-03-02",
    "Planned start - 02.03.2026",
    "Kick-off: 3/2",
    "Team: Web | Start: 3/2 | End: 3/13",
    "Starts: 2.3.26",
    "Start: 2.3.",
    "Start: 26-03-02",
    "From: 02/03/26",
    "Start: ~~2026-02-23~~ 2026-03-02",
    "Code freeze starts on March 8. Sprint 5 starts on March 2.",
    "Work starts on March 4\nstart: 2026-03-02",
    "Sprint 5 runs from March 2 to March 13.",
    "**Duration:** 2 weeks (Mar 2 - Mar 13)",
    "Between March 2 and March 13 we rewrite the basket.",
    "Basket rewrite (Mar 2 - Mar 13)",
    "Ann is away Mar 4 - Mar 6\nDates: Mar 2 - Mar 13",
    "Goals:\n- basket\n\nMar 2 - Mar 13",
  ])("is read from %j", (description) => expect(read({ description })).toEqual({ start: START }));

  it.each(RANGES)("is the first day of %s, with or without a due date", (description) => {
    expect([read({ description }), read({ description, due: null })]).toEqual([{ start: START }, { start: START }]);
  });

  it.each([
    "code freeze starts on March 8",
    "Code freeze (starts March 8)",
    "Code freeze start: 2026-03-08",
    "The migration begins 2026-03-09",
    "Restart: 2026-03-04",
    "Code freeze: Mar 9 - Mar 13",
    "Mar 9 - Mar 13: code freeze",
    "Ann is in Lisbon Mar 4 - Mar 6",
    "Days off:\n- Mar 4 - Mar 6",
    "Build: Mar 2 - Mar 6\nPolish: Mar 9 - Mar 13",
    "Previous sprint: Feb 16 - Feb 27",
    "Carried over from March 2",
    "Demo on March 12",
    "Sprint 6 starts on March 16",
    "Week 2 starts on March 9",
    "Release: Mar 11-13",
    "Due 2026-03-13",
    "Start with the basket",
    "Start 2 experiments",
    "Start: TBD",
    "From 2.3 on, Node 20 is needed",
    "Upgrade from 1.2 to 1.4",
    "1.2 - 1.4",
    "See https://example.com/start/2026-03-02",
  ])("is not read from %j", (description) => expect(read({ description })).toEqual(NONE));

  it("may call the milestone by its title", () => {
    expect(read({ title: "Antelope", description: "Antelope starts on March 2" })).toEqual({ start: START });
  });

  it("stands when the due date has moved, or is before it", () => {
    expect(read({ description: "Mar 2 - Mar 13", due: "2026-03-27" })).toEqual({ start: START });
    expect(read({ description: "Start: March 2", due: "2026-02-27" })).toEqual({ start: START });
  });

  it.each(["2026-02-30", "2026-03", "13/13/2026", "Feb 30"])("is unreadable as %s", (date) => {
    expect(read({ description: `start: ${date}` })).toEqual({ start: null, unreadableStart: date });
  });

  it("wins over the title, unless it cannot be read", () => {
    const title = "Sprint 5 (Mar 3 - Mar 13)";
    expect(read({ title, description: "start: 2026-03-02" })).toEqual({ start: START });
    expect(read({ title, description: "start: 2026-02-30" })).toEqual({
      start: "2026-03-03",
      startInTitle: true,
      unreadableStart: "2026-02-30",
    });
  });
});

describe("a start in the title", () => {
  const FOUND = { start: START, startInTitle: true };

  it.each(RANGES)("is the first day of %s", (range) => {
    for (const title of [range, `Sprint 5 (${range})`, `Sprint 5: ${range}`, `Sprint 12 - ${range}`]) {
      expect(read({ title }), title).toEqual(FOUND);
    }
  });

  it.each([
    "sprint-2026-03-02",
    "Sprint_20260302",
    "Sprint 2026.03.02",
    "Sprint 02.03.26",
    "Sprint 5 - 3/2",
    "Sprint 03/02",
    "Sprint 5 March 2",
    "Sprint 5 (2 March)",
    "Sprint 5 Mar 2 - Mar 13",
    "Sprint 2 Mar - 13 Mar",
    "Sprint 2-13 March",
    "Week of March 2nd",
    "v2.3 (Mar 2 - Mar 13)",
    "QA sprint 2026-03-02",
  ])("is read from %s", (title) => expect(read({ title })).toEqual(FOUND));

  it.each([
    ["sprint-2026-03-13", DUE],
    ["sprint-2026-03-16", DUE],
    ["sprint-2026-03-12", DUE],
    ["sprint-2026-03-13", "2026-03-16"],
    ["sprint-2026-03-13", "2026-03-17"],
    ["sprint-2026-03-02", null],
    ["Sprint 6 - 4/3", "2026-04-03"],
    ["Sprint 9 - 5/15", "2026-05-16"],
    ["Sprint 5 - 13 March", DUE],
    ["Checkout 2 - 13 March", DUE],
    ["Sprint 5 March 2026", DUE],
    ["Sprint ending March 6", DUE],
    ["Release 2026-03-02", DUE],
    ["Sprint 5 (code freeze starts on March 8)", DUE],
    ["March Report", DUE],
    ["March 2026", DUE],
    ["Sprint 3/4", DUE],
    ["Sprint 3-4", DUE],
    ["Weeks 10-11", "2026-10-23"],
    ["v2.3", DUE],
    ["2.3", DUE],
    ["3.2.26", DUE],
    ["1.10.3", "2003-10-14"],
    ["2026.1", DUE],
    ["2026.3.2", DUE],
    ["2.3 - 2.4", DUE],
    ["24/7 support", "2026-12-01"],
  ])("is not read from %s, due %s", (title, due) => expect(read({ title, due })).toEqual(NONE));

  it("may be the Monday of a sprint that is due on Friday", () => {
    expect(read({ title: "sprint-2026-03-02", due: "2026-03-06" })).toEqual(FOUND);
  });

  it("needs no due date if it is called the start", () => {
    expect(read({ title: "Sprint starting March 2", due: null })).toEqual(FOUND);
  });

  it.runIf(hasRecordings)("is found in just two of the recorded milestones, on the day that each began", () => {
    const folder = dirname(recordingPath("any"));
    const milestones = readdirSync(folder)
      .filter((file) => file.endsWith(".json.gz"))
      .flatMap((file) => JSON.parse(String(gunzipSync(readFileSync(`${folder}/${file}`)))).milestones ?? [])
      .map((raw) => trimMilestone({ open_issues: 0, closed_issues: 0, ...raw }, "", writtenStart));
    expect(milestones.length).toBeGreaterThan(500);
    expect(milestones.filter(({ start, ambiguousStart }) => start ?? ambiguousStart)).toMatchObject([
      { title: "Twitter Q2 Sprint 1 - 4/13", start: "2015-04-13", startInTitle: true },
      { title: "Twitter Q2 Sprint 3 - 5/11", start: "2015-05-11", startInTitle: true },
    ]);
  });
});

describe("a date that can be read two ways", () => {
  it.each([
    ["start: 03/04/2026", "2026-03-17", "2026-03-04"],
    ["start: 03/04/2026", "2026-04-17", "2026-04-03"],
    ["start: 03/04/2026\nend: 26/06/2026", null, "2026-04-03"],
    ["start: 03/03/2026", null, "2026-03-03"],
    ["02/03 - 04/03", "2026-04-03", "2026-02-03"],
    ["02/03 - 06/03", null, "2026-03-02"],
  ])("is settled in %j, due %s, as %s", (description, due, start) => {
    expect(read({ description, due })).toEqual({ start });
  });

  it.each([null, "2026-06-30", "2026-02-01"])("is named when a due date of %s does not settle it", (due) => {
    expect(read({ description: "start: 03/04/2026", due })).toEqual({ start: null, ambiguousStart: "03/04/2026" });
  });
});

describe("a missing year", () => {
  it.each([
    ["Dec 28 - Jan 8", "2027-01-08"],
    ["Dec 28 - Jan 8, 2027", null],
    ["28 Dec 2026 - 8 Jan", null],
    ["12/28 - 1/8", null],
    ["Starts December 28", "2027-01-08"],
  ])("is found over New Year in %s, due %s", (description, due) => {
    expect(read({ description, due, created: "2027-01-02" })).toEqual({ start: "2026-12-28" });
  });

  it("is found for any sprint, in either order of day and month", () => {
    const orders = fc.constantFrom("$1/$2", "$2/$1", "$2.$1.");
    fc.assert(
      fc.property(fc.nat(3000), fc.integer({ min: 4, max: 27 }), orders, (offset, length, order) => {
        const start = addDays("2020-01-01", offset);
        const due = addDays(start, length);
        const title = [start, due].map((day) => day.replace(/.{5}(..)-(..)/, order)).join(" - ");
        expect(read({ title, due }).start).toBe(start);
      }),
      { seed: 20260302, numRuns: 500 },
    );
  });
});

describe("skipping the parser", () => {
  it("is done for numbered and named sprints", () => {
    for (const title of ["Sprint 112", "Iteration Wombat", "May release", "v3.0"])
      expect(mayHoldStart(title, "Ship it")).toBe(false);
  });

  it.each(["v2026.03.02", "v02.03.2026", "v1.02.03", "v20260302"])("is right for the version %s", (title) => {
    expect(writtenStart({ title, description: "", created: "2026-01-05", due: DUE })).toEqual(NONE);
  });

  it("changes no result", () => {
    const part = fc.constantFrom(
      ..."2|03|２|2026|20260302|nd|Mar|märz|Ma|r|月|日|*|_|-|/|.| |\n|start|: |Mon|<b>|9am".split("|"),
    );
    const text = fc.array(part, { maxLength: 5 }).map((parts) => parts.join(""));
    fc.assert(
      fc.property(text, fc.oneof(fc.constant(""), text), (title, description) => {
        expect(read({ title, description })).toEqual(
          writtenStart({ title, description, created: "2026-01-05", due: DUE }),
        );
      }),
      { seed: 20260302, numRuns: 2000 },
    );
  });
});

describe("a long, hostile description", () => {
  // A pattern that backtracks would take minutes on these, and the test would time out.
  it.each([
    " ",
    "\n",
    "1",
    "1.",
    "1/2-",
    "-",
    "> ",
    "~~a",
    "<a",
    "start ",
    "start: on ",
    "Mar 2 ",
    "a",
    ",",
    ":a",
    "\u0301\u0316",
  ])("of %j repeated is read to its end", (part) => {
    const description = `${part.repeat(200_000 / part.length)}x\nstart: 2026-03-02`;
    expect(read({ description }).start).toBe(START);
  });
});
