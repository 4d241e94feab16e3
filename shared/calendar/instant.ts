import { BurnlineError } from "../errors.js";

/** A moment: a Date, epoch milliseconds or ISO text. */
export type Instant = Date | number | string;

export function toMilliseconds(instant: Instant): number {
  const milliseconds = new Date(instant).getTime();
  if (Number.isFinite(milliseconds)) return milliseconds;
  const message = `now cannot be ${String(instant)}. Pass a Date, epoch milliseconds or ISO text.`;
  throw new BurnlineError("bad_time", message, { status: 400 });
}
