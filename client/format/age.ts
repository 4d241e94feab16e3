import { formatAmount } from "../../shared/report/wording.js";

export function ago(ms: number): string {
  const minutes = Math.floor(ms / 60_000);
  if (minutes < 1) return "less than a minute ago";
  const [size, name] = minutes < 120 ? [1, "minutes"] : minutes < 2880 ? [60, "hours"] : [1440, "days"];
  return `${formatAmount(Math.floor(minutes / size), name)} ago`;
}
