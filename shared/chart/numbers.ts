// d3-array and d3-shape ship as single files that do not shrink to the few lines needed here: 5 kB gzipped together.

/** The index of the first item that is `value` or more, in a rising list. */
export function indexFrom(list: readonly number[], value: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((list[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The round step (1, 2 or 5 times a power of ten) that cuts `span` into about `count` parts. */
export function roundStep(span: number, count: number): number {
  const power = 10 ** Math.floor(Math.log10(span / count));
  const rest = span / count / power;
  return power * (rest > 7 ? 10 : rest > 3.2 ? 5 : rest > 1.4 ? 2 : 1);
}

/** The largest value, or 0. Unlike `Math.max(...values)`, it takes any number of them. */
export const largest = (values: readonly number[]): number => values.reduce((most, value) => Math.max(most, value), 0);

/** A tenth of a pixel is as fine as a screen shows, and keeps images small. */
export const round = (value: number): number => Math.round(value * 10) / 10;

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));
