import type { Warning } from "../snapshot/types.js";
import type { Flow } from "./flow.js";
import { sum, type Work } from "./work.js";

/** Convergence is judged on the last eight working weeks, once there are four. */
const WINDOW = 40;
const SHORTEST_WINDOW = 20;
/** Work that joins at this share of the pace, or more, all but cancels it. */
const CANCELS = 0.85;

/** Whether, lately, a busy team has seen about as much work join as it closed. */
export function treadsWater({ underWay }: Flow): boolean {
  const days = underWay.slice(-WINDOW);
  const closed = sum(days, (day) => day.closed);
  return (
    days.length >= SHORTEST_WINDOW && closed >= days.length / 4 && sum(days, (day) => day.joined) >= CANCELS * closed
  );
}

/** Says why the milestone will not finish within `horizon` working days, where its record shows that. */
export function whyNotConverging(work: Work, flow: Flow, horizon: number, hasShipped: boolean): Warning | null {
  const refuse = (reason: string): Warning => ({ code: "not_converging", message: `Not converging: ${reason}` });
  const days = flow.underWay.slice(-WINDOW);
  const burn = sum(days, (day) => day.closed - day.joined) / days.length;
  const error = Math.sqrt(sum(days, (day) => (day.closed - day.joined - burn) ** 2)) / days.length;
  const isBeyondDoubt = burn + 3 * error < (1 - CANCELS) * flow.pace;
  // Many real milestones tread water and then ship. A repo that has shipped gets the benefit of any doubt.
  if (treadsWater(flow) && (!hasShipped || isBeyondDoubt)) {
    return refuse(
      `for ${days.length} working days, work has joined about as fast as it closed, or faster. Hold or cut the scope.`,
    );
  }
  const outflow = sum(work.days, (day) => day.closed + Math.max(-day.joined, 0)) / flow.age;
  if (Math.max(outflow, flow.pace) * horizon < work.left) {
    return refuse("at the pace so far, what is left takes more than five years. Cut the scope.");
  }
  return null;
}
