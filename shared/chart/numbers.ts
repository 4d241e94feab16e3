/** A tenth of a pixel is as fine as a screen shows, and keeps images small. */
export const round = (value: number): number => Math.round(value * 10) / 10;

export const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));
