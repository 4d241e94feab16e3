import { DAY_SECONDS, dayNumber } from "../../calendar/day.js";
import { zoneNamed } from "../../calendar/zone.js";
import { BurnlineError } from "../../errors.js";
import { quoted } from "../names.js";
import { ALL, type Plans, type ProjectPlan } from "./plans.js";

const DORMANT_DAYS = 90;
/** UTC may be only the default, so there a last day lasts until the working day has ended in the Americas. */
const DAY_END_SLACK_SECONDS = DAY_SECONDS / 3;

/** Throws a 400 unless the text can name one of a project's plans. */
export function checkIterationSelector(text: string): void {
  if (/^[\w-]{1,64}$/.test(text)) return;
  const message = `${quoted([text.slice(0, 40)])} is not an iteration. Give its id, as iterations.json lists it, or "current" or "all".`;
  throw new BurnlineError("bad_iteration", message, { status: 400 });
}

/** An id that an iteration had before its field was rewritten still finds it. `now` is in epoch seconds. */
export function selectPlan(
  project: string,
  plans: Plans,
  selector: string,
  now: number,
  timeZone = "UTC",
): ProjectPlan {
  if (selector === ALL) return plans.all;
  if (selector === "current") return currentPlan(plans, now, timeZone);
  checkIterationSelector(selector);
  const found = plans.iterations.find(({ iteration }) => iteration?.ids.includes(selector));
  if (found) return found;
  const some = plans.iterations.slice(-3).map(({ summary }) => `${summary.id} (${quoted([summary.title])})`);
  const fix = some.length > 0 ? `Use "current", "all", or an id such as ${some.join(", ")}.` : 'Use "all".';
  throw new BurnlineError("iteration_not_found", `${project} has no iteration ${selector}. ${fix}`, { status: 404 });
}

const hasOpenWork = ({ summary }: ProjectPlan): boolean => summary.openItems > 0;
const hasWork = ({ summary }: ProjectPlan): boolean => summary.openItems + summary.closedItems > 0;

/** The plan that the team is working on. If it does not use iterations, or no longer does, that is the whole project. */
function currentPlan({ iterations, all }: Plans, now: number, timeZone: string): ProjectPlan {
  const today = zoneNamed(timeZone).dayOf(now * 1000);
  const todayInWest = timeZone === "UTC" ? Math.floor((now - DAY_END_SLACK_SECONDS) / DAY_SECONDS) : today;
  const dueOf = ({ summary }: ProjectPlan): number => dayNumber(summary.due ?? "");
  const plans = iterations.filter(({ isCancelled }) => !isCancelled);
  const begun = plans.filter(({ summary }) => dayNumber(summary.start ?? "") <= today);
  const running = begun.filter((plan) => dueOf(plan) >= (hasOpenWork(plan) ? todayInWest : today));
  const next = plans.slice(begun.length).find(hasOpenWork);
  const last = begun.findLast(({ courses }) => courses.length > 0);
  const recent = last && today - dueOf(last) <= DORMANT_DAYS ? last : undefined;
  const leftOver = recent && hasOpenWork(recent) ? recent : undefined;
  // While a running iteration is still empty, the work is in the one before. In a break, it is in the one after.
  const live = running.find(hasWork) ?? (running.length > 0 ? (leftOver ?? next) : (next ?? leftOver));
  if (live) return live;
  if (recent) return running.find((plan) => plan === recent) ?? recent;
  return hasWork(all) && (hasOpenWork(all) || !last) ? all : (last ?? running[0] ?? plans[begun.length] ?? all);
}
