import { DAY_SECONDS, dayNumber } from "../../calendar/day.js";
import type { Warning } from "../../snapshot/types.js";
import { plural, spellMinute } from "../../words.js";
import { quoted } from "../names.js";
import { renewalTest } from "../record/fields.js";
import { lookOf, type ProjectState, valuesOf } from "../state.js";
import { latest } from "../timeline.js";
import { endOf } from "./course.js";
import { membership, type Plans, type ProjectPlan } from "./plans.js";

const spell = (second: number): string => spellMinute(second * 1000);

/** What the record cannot know of a plan. */
export function gapsOf(
  state: ProjectState,
  { choice }: Plans,
  { summary, iteration, courses }: ProjectPlan,
): Warning[] {
  const gaps: Warning[] = [];
  const start = iteration ? dayNumber(lookOf(iteration).start) * DAY_SECONDS : Date.parse(summary.createdAt) / 1000;
  const end =
    iteration && summary.closedAt ? Math.max(endOf(lookOf(iteration)), Date.parse(summary.closedAt) / 1000) : Infinity;
  if (start < state.recordedFrom) {
    const archive = state.lacksArchived ? " This server does not list the items that were archived by then." : "";
    const message = `The record begins at ${spell(state.recordedFrom)}. GitHub keeps no history of iterations or estimates, so removals, carry-over and re-estimates before then are not shown.${archive}`;
    gaps.push({ code: "first_look", message });
  }

  const outages = state.outages.filter(([from, to]) => to > start && from < end);
  const [first, last] = [outages[0], outages.at(-1)];
  if (first && last) {
    const when =
      outages.length > 1 ? `${outages.length} times between ${spell(first[0])} and` : `from ${spell(first[0])} to`;
    const message = `The board changed while it was not being read, ${when} ${spell(last[1])}. Those changes are dated by GitHub's timestamps, and any that were overwritten meanwhile are missing.`;
    gaps.push({ code: "record_gap", message });
  }

  const open = courses.filter(
    (course) => latest(membership(course, iteration)) && (latest(course.state) ?? "open") === "open",
  );
  const hidden = open.filter(({ item }) => item.hidden).length;
  if (hidden > 0) {
    const message = `The token cannot see ${plural(hidden, "open item")}, so a close would go unnoticed. Give it access to every repository on the board.`;
    gaps.push({ code: "hidden_items", message });
  }
  for (const field of [choice.iteration, choice.size, choice.status]) {
    const wasRenewed = field && renewalTest(field);
    const count = wasRenewed ? open.filter(({ item }) => wasRenewed(latest(valuesOf(item, field)))).length : 0;
    if (!field || count === 0) continue;
    const message = `GitHub cleared ${quoted([lookOf(field).name])} on ${plural(count, "open item")} when the field was rewritten. The last value still counts. Set it again on the board.`;
    gaps.push({ code: "field_rewritten", message });
  }
  return gaps;
}
