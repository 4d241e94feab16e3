/** A stretch of the x axis, in pixels. */
export interface Band {
  readonly centre: number;
  readonly width: number;
}

/** Gives the band of the item at an index. */
export type BandScale = (index: number) => Band;

/** Cuts the stretch from `left` to `right` into `count` equal bands. */
export function bandScale(count: number, { left, right }: { left: number; right: number }): BandScale {
  const width = (right - left) / count;
  return (index) => ({ centre: left + (index + 0.5) * width, width });
}
