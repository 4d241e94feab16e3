import { dayNumber } from "../calendar/day.js";
import { byDay } from "../chart/days.js";
import type { Report } from "../report/types.js";

const COLUMNS = "date,working,scope,done,remaining,ideal,added,removed,velocity,heat,unit,repo,milestone,carriedOver";

/** Without it, Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = "\uFEFF";

/** A spreadsheet runs a cell that starts with one of these, or their full-width forms, even after spaces. */
const FORMULA_SIGN = "\\s*[=+\\-@＝＋－＠]";
/** Some locales split cells on semicolons, where a formula could then start in the middle of a title. */
const FORMULA_START = new RegExp(`(^|;)(?=[\\s"]*${FORMULA_SIGN})`, "g");

function textCell(text: string): string {
  const safe = text.replace(/[\p{Cc}\p{Cs}]/gu, " ").replace(FORMULA_START, "$1'");
  return /[",;]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

const numberCell = (value: number | undefined): string => (value === undefined ? "" : String(+value.toFixed(3)));

/** One row for each day of the Report, in RFC 4180 form. */
export function reportCsv(report: Report): string {
  const planOn = byDay(report.ideal);
  const title = report.milestone.title + (report.without.length > 0 ? " (what-if)" : "");
  const about = [report.unit, report.repo, title].map(textCell);
  const rows = report.days.map((row) => {
    const { date, working, scope, done, remaining, added, removed, velocity, heat } = row;
    const amounts = [scope, done, remaining, planOn(dayNumber(date))?.remaining, added, removed, velocity];
    // Leftovers that were moved after the milestone was closed are in no row of the Report.
    const { carriedOver } = row === report.days.at(-1) ? report.progress : row;
    return [date, working, ...amounts.map(numberCell), heat, ...about, numberCell(carriedOver)].join(",");
  });
  return `${BYTE_ORDER_MARK}${[COLUMNS, ...rows].join("\r\n")}\r\n`;
}
