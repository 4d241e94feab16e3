import type { Score } from "../../../shared/backtest/releases.js";

const held = (score: Score) =>
  Object.values(score.held)
    .map((share) => Math.round(share * 100))
    .join("/");

/** One line of a benchmark's output. */
export function describeScore(name: string, forecasts: number, ours: Score, textbook: Score): string {
  const line = `${String(forecasts).padStart(4)} forecasts, 50/85/95% dates held ${held(ours)}, loss ${ours.loss.toFixed(3)}`;
  const peer = `${(ours.loss / textbook.loss).toFixed(2)} of the textbook's ${textbook.loss.toFixed(3)} (held ${held(textbook)})`;
  return `  ${name.padEnd(28)} ${line}: ${peer}`;
}
