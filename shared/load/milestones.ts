import { BurnlineError } from "../errors.js";

export type MilestoneSelector = number | "current";

export function parseMilestoneSelector(text: string): MilestoneSelector {
  if (text === "current") return text;
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  const message = `${JSON.stringify(text.slice(0, 40))} is not a milestone. Give its number, which ends its address on GitHub, or "current".`;
  throw new BurnlineError("bad_milestone", message, { status: 400 });
}
