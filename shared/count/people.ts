import type { SnapshotData } from "../snapshot/types.js";
import { tidy } from "./replay.js";
import type { Burndown, Person } from "./types.js";

/** An issue that counts towards progress. */
export interface Share {
  readonly holders: readonly string[];
  readonly outcome: "open" | "done" | "carriedOver";
  readonly weight: number;
}

type Tally = Record<Share["outcome"], { issues: number; amount: number }>;

export function tallyOf(shares: readonly Share[]): Tally {
  const tally = {
    open: { issues: 0, amount: 0 },
    done: { issues: 0, amount: 0 },
    carriedOver: { issues: 0, amount: 0 },
  };
  for (const { outcome, weight } of shares) {
    tally[outcome].issues++;
    tally[outcome].amount += weight;
  }
  return tally;
}

/** The share that is done, from 0 to 100. Unsized issues have no points to take a share of, so then issues count. */
export function percentOf({ open, done, carriedOver }: Tally): number {
  const key = open.amount + done.amount + carriedOver.amount > 0 ? "amount" : "issues";
  return Math.round((10_000 * done[key]) / (open[key] + done[key] + carriedOver[key] || 1)) / 100;
}

export const hasCarriedOver = ({ people }: Pick<Burndown, "people">): boolean =>
  people.some(({ carriedOver }) => carriedOver > 0);

/** Progress by person, busiest first and unassigned last. A shared issue counts in full for each assignee. */
export function peopleOf(shares: readonly Share[], known: SnapshotData["people"]): Person[] {
  const byLogin = new Map<string | null, Share[]>();
  for (const share of shares) {
    for (const login of share.holders.length > 0 ? share.holders : [null]) {
      if (!byLogin.get(login)?.push(share)) byLogin.set(login, [share]);
    }
  }
  const avatars = new Map<string | null, string | null>(known.map(({ login, avatarUrl }) => [login, avatarUrl]));
  return [...byLogin]
    .map(([login, theirs]) => {
      const tally = tallyOf(theirs);
      return {
        login,
        avatarUrl: avatars.get(login) ?? null,
        open: tally.open.issues,
        closed: tally.done.issues,
        carriedOver: tally.carriedOver.issues,
        remaining: tidy(tally.open.amount),
        percent: percentOf(tally),
      };
    })
    .sort(
      (a, b) =>
        Number(a.login === null) - Number(b.login === null) ||
        b.open - a.open ||
        b.closed - a.closed ||
        (String(a.login) < String(b.login) ? -1 : 1),
    );
}
