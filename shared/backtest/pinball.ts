/** The loss of a forecast at a percentile, given how far above it the outcome fell. The true percentile scores best. */
export const pinball = (percentile: number, miss: number): number =>
  Math.max(percentile * miss, (percentile - 1) * miss);
