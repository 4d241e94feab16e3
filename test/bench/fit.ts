import { score } from "../../shared/backtest/releases.js";
import { scoreSprints } from "../../shared/backtest/sprints.js";
import { estimate, FIT, type Fit } from "../../shared/forecast/estimate.js";
import { predict } from "../../shared/forecast/forecast.js";
import { measureWork } from "../../shared/forecast/work.js";

const percent = (share: number) => Math.round(share * 100);

function showLine(name: string, count: number, ours, textbook, describe) {
  const ratio = (ours.loss / textbook.loss).toFixed(2);
  const losses = `loss ${ours.loss.toFixed(3)}, ${ratio} of the textbook's ${textbook.loss.toFixed(3)}`;
  console.log(
    `  ${name.padEnd(30)} ${String(count).padStart(4)} cuts: ${losses}; ${describe(ours)} (${describe(textbook)})`,
  );
}

/** How to score and print trials of ship dates. */
export const DATES = {
  loss: (trials) => score(trials, "burnline").loss,
  show: (name: string, trials) =>
    showLine(
      name,
      trials.length,
      score(trials, "burnline"),
      score(trials, "textbook"),
      ({ held }) => `held ${Object.values(held).map(percent).join("/")}%`,
    ),
};

/** The same for a sprint's amounts. */
export const AMOUNTS = {
  loss: (trials) => scoreSprints(trials, "burnline").loss,
  show: (name: string, trials) =>
    showLine(
      name,
      trials.length,
      scoreSprints(trials, "burnline"),
      scoreSprints(trials, "textbook"),
      ({ below, above }) => `${percent(below)}% below, ${percent(above)}% above`,
    ),
};

/** What a cut's Report would have said under other constants. */
export function predictWith({ count, report }, fit: Partial<Fit>) {
  const work = measureWork(count);
  return predict(estimate(count, work, { ...FIT, ...fit }), report.totals, work, count.span);
}

/** Every combination of the values given for each key. */
export const gridOf = (values: Record<string, number[]>) =>
  Object.entries(values).reduce(
    (points, [key, list]) => points.flatMap((point) => list.map((value) => ({ ...point, [key]: value }))),
    [{}],
  );

/** Scores each team with the point of the grid that suits the others best. A cut has a trial for each point. */
export function leaveEachOut(cuts, grid, inUse, { loss, show }) {
  const bestFor = (some) => {
    const losses = grid.map((_, point) => loss(some.map(({ trials }) => trials[point])));
    return losses.indexOf(Math.min(...losses));
  };
  console.log(`Best of ${grid.length}: ${JSON.stringify(grid[bestFor(cuts)])}\nIn use: ${JSON.stringify(inUse)}`);
  show(
    "in use, on all",
    cuts.map(({ asShipped }) => asShipped),
  );
  const leftOut = [...new Set(cuts.map(({ team }) => team))].flatMap((name) => {
    const point = bestFor(cuts.filter(({ team }) => team !== name));
    const trials = cuts.filter(({ team }) => team === name).map((cut) => cut.trials[point]);
    show(name, trials);
    return trials;
  });
  show("each left out in turn", leftOut);
}
