import { FEWEST_DONE, FEWEST_OPEN, type Score, SHORTEST_RUN_DAYS, type Trial } from "../../shared/backtest/releases.js";
import {
  FEWEST_EARLIER,
  FEWEST_ISSUES,
  SHORTEST_SPRINT_DAYS,
  type SprintScore,
  type SprintTrial,
} from "../../shared/backtest/sprints.js";
import { MAX_SPRINT_DAYS } from "../../shared/snapshot/sprint-signs.js";
import { plural } from "../../shared/words.js";

interface Scored<Each, Total> {
  /** How many milestones gave a forecast. */
  readonly milestones: number;
  /** Null when there are no forecasts to score. */
  readonly burnline: Total | null;
  readonly textbook: Total | null;
  readonly forecasts: readonly Each[];
}

/** What `--format json` prints. The top level scores ship dates, and `sprints` the amounts done by the due day. */
export interface Result extends Scored<Trial, Score> {
  readonly repo: string;
  readonly pullRequests: boolean;
  readonly closedMilestones: number;
  readonly sprints: Scored<SprintTrial, SprintScore> & { readonly unanswered: number };
  /** Milestones whose history could not be read. A guessed past would flatter or wrong both methods. */
  readonly leftOut: readonly { milestone: number; reason: string }[];
}

/** With fewer milestones than this, one odd one moves every figure. */
const FEW_MILESTONES = 10;

const percent = (share: number): string => `${Math.round(share * 100)}%`;

export function describeBacktest(result: Result): string {
  const { repo, pullRequests, sprints } = result;
  const items = pullRequests ? "issues and pull requests" : "issues";
  const closed = plural(result.closedMilestones, "closed milestone");
  const heading = ({ forecasts, milestones }: Scored<unknown, unknown>, what: string): string =>
    `${repo}: ${plural(forecasts.length, "forecast")} on ${milestones} of ${closed}, ${what}`;

  const amounts = section(
    sprints,
    heading(sprints, "of what a sprint would finish"),
    {
      "Less than low": ({ below }) => percent(below),
      "More than high": ({ above }) => percent(above),
    },
    [
      "Each sprint was forecast at the end of its first day and at 25, 50 and 75% of its run, from what was known then.",
      "About 15% should miss on each side. Loss measures how far off the amounts were: lower is better.",
      "The textbook method draws each day's closes at random from this sprint and the three before it.",
      ...(sprints.unanswered > 0 ? [`Neither is scored on the ${sprints.unanswered} that Burnline declined.`] : []),
    ],
  );
  const dates = section(
    result,
    heading(result, `counting ${items}`),
    {
      "50% date held": ({ held }) => percent(held.p50),
      "85% date held": ({ held }) => percent(held.p85),
      "95% date held": ({ held }) => percent(held.p95),
      "No 85% date given": ({ missing }) => String(missing),
    },
    [
      "Each milestone was forecast at 25, 50, 75 and 90% of its run, from what was known then.",
      "A date should hold as often as it says. Loss measures how far off the dates were: lower is better.",
      "The textbook method draws past days' closes at random against a fixed backlog.",
    ],
  );
  const nothing = [
    `${repo} has ${closed}, and none to test a forecast on.`,
    `It takes one that ran ${SHORTEST_RUN_DAYS} days, had ${FEWEST_OPEN} ${items} open at once, and ${FEWEST_DONE} done before its end,`,
    `or a sprint of ${SHORTEST_SPRINT_DAYS} to ${MAX_SPRINT_DAYS} days with ${FEWEST_ISSUES} ${items} and ${FEWEST_EARLIER} sprints before it.`,
    ...(pullRequests ? [] : ["If its milestones hold pull requests, add --pull-requests."]),
  ];
  return [
    [...amounts, ...dates].join("\n\n") || nothing.join("\n"),
    ...result.leftOut.map(({ milestone, reason }) => `Milestone ${milestone} is left out. ${reason}`),
  ].join("\n");
}

/** The paragraphs that set the two methods side by side; none if there was nothing to score. */
function section<Total extends { loss: number }>(
  { burnline, textbook, milestones }: Scored<unknown, Total>,
  heading: string,
  rows: Record<string, (total: Total) => string>,
  notes: readonly string[],
): string[] {
  if (!burnline || !textbook) return [];
  const row = (name: string, ...cells: string[]): string =>
    name.padEnd(18) + cells.map((cell) => cell.padStart(10)).join("");
  const table = [
    row("", "Burnline", "Textbook"),
    ...Object.entries(rows).map(([name, show]) => row(name, show(burnline), show(textbook))),
    row("Loss", burnline.loss.toFixed(3), textbook.loss.toFixed(3)),
  ];
  const rough = milestones < FEW_MILESTONES ? ["With so few milestones, these figures are rough."] : [];
  return [heading, table.join("\n"), [...notes, ...rough].join("\n")];
}
