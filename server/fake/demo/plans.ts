import type { RecordedUser } from "../recording.js";
import {
  API_TOPICS,
  APP_TOPICS,
  FOX,
  HERON,
  KOALA,
  LYNX,
  OTTER,
  PARROT,
  SHOP_TOPICS,
  type Topics,
  WAREHOUSE_TOPICS,
} from "./cast.js";

/** Days are working days from today, so the charts have the same shape on any weekday. */
export interface MilestonePlan {
  readonly title: string;
  /** How many issues it begins with. */
  readonly issues: number;
  /** A digit a day: how many issues close. Spaces are for the eye. */
  readonly closes: string;
  /** Lined up with `closes`. A digit: issues join; `d` one is dropped, `g` grows, `r` is reopened, `m` moves on. */
  readonly scope?: string;
  /** The day on which a finished milestone closed, with all that was left. The others run through today. */
  readonly ended?: number;
  readonly due?: number;
  /** The title of the milestone that issues move on to. */
  readonly next?: string;
}

/** Ten working days. Each sprint but the last two is over, and its unfinished issues have moved to the next. */
export interface SprintPlan {
  /** How many issues are filed for it during the sprint before. */
  readonly early?: number;
  /** How many are filed on its first morning: with a size, without one, and with a low priority. */
  readonly issues: number;
  readonly unsized?: number;
  readonly low?: number;
  /** A digit for each day so far: how many issues close. */
  readonly closes: string;
  /**
   * As for a release, but `m` moves an issue to the backlog. Also `s`: the unsized get sizes; `p`: a parent is split
   * into sub-issues; `b`: an issue is blocked; `u`: it is unblocked.
   */
  readonly scope?: string;
  /** Its unfinished issues move on the next morning, not on its last day. */
  readonly movesLate?: true;
  /** How many working days after its due date the milestone is closed. */
  readonly closedLate?: number;
}

export interface RepoPlan {
  readonly name: string;
  readonly seed: number;
  readonly people: readonly RecordedUser[];
  readonly topics: Topics;
  readonly milestones?: readonly MilestonePlan[];
  readonly sprints?: readonly SprintPlan[];
}

export const PLANS: readonly RepoPlan[] = [
  {
    name: "demo-shop/storefront",
    seed: 1,
    people: [OTTER, LYNX, HERON, KOALA, FOX],
    topics: SHOP_TOPICS,
    milestones: [
      {
        title: "v2.7",
        issues: 24,
        closes: "01102 11011 20110 11201 11021 11",
        scope: "..1.. .2... ..d.. 1...",
        ended: -88,
        due: -90,
      },
      {
        title: "v2.8",
        issues: 27,
        closes: "10111 02110 11120 01111 12101 1111",
        scope: "...2. ..1.. .g... ..1..",
        ended: -59,
        due: -57,
      },
      {
        title: "v2.9",
        issues: 28,
        closes: "01111 20111 10211 11011 21110 11211",
        scope: ".1... ...3. ..r.. .d...",
        ended: -29,
        due: -29,
      },
      {
        title: "v3.0",
        issues: 53,
        closes: "01212 21221 20000 01454 21221 2122",
        scope: "..... ...2. .4.g. ..... d.r1m ....",
        due: 19,
        next: "v3.1",
      },
      { title: "v3.1", issues: 9, closes: "00000 000", scope: "..1.. .2.", due: 50 },
    ],
  },
  {
    name: "demo-shop/api",
    seed: 2,
    people: [HERON, PARROT, KOALA],
    topics: API_TOPICS,
    milestones: [
      {
        title: "v2.8",
        issues: 17,
        closes: "01011 01101 10110 01011 10101 1",
        scope: "...1. ..2.. ...d.",
        ended: -50,
        due: -52,
      },
      {
        title: "v2.9",
        issues: 18,
        closes: "00110 10111 01011 10101 01101 11",
        scope: ".1... ....1 .g...",
        ended: -23,
        due: -21,
      },
      {
        title: "v3.0",
        issues: 35,
        closes: "01111 11120 11021 11211 121",
        scope: "...1. ..2.. .g..1 ...1. ...",
        due: 19,
      },
    ],
  },
  {
    name: "demo-shop/mobile",
    seed: 3,
    people: [FOX, LYNX, PARROT],
    topics: APP_TOPICS,
    milestones: [
      {
        title: "First release",
        issues: 16,
        closes: "00101 01010 10011 01001 10101 01011",
        scope: "..1.. ..1.. .d...",
        ended: -36,
        due: -40,
      },
      {
        title: "Offline mode",
        issues: 19,
        closes: "01011 10110 11100 00000 01111 11121 1111",
        scope: "..... .2... ..3.. .g.1. ..r.. .1... ....",
        due: -4,
      },
      { title: "Polish", issues: 11, closes: "00100 10010 01001 0010", scope: "...1. ..... .2... ...." },
    ],
  },
  {
    name: "demo-shop/warehouse",
    seed: 4,
    people: [OTTER, KOALA, PARROT, HERON],
    topics: WAREHOUSE_TOPICS,
    sprints: [
      { issues: 12, closes: "01111 11122", scope: "...1. ....." },
      { issues: 8, unsized: 3, closes: "00121 10222", scope: "..s.. .2.m.", movesLate: true },
      { early: 3, issues: 7, low: 1, closes: "11012 11222", scope: ".b... u.d.." },
      { issues: 12, unsized: 2, closes: "01101 11112", scope: "..1s. g..1.", closedLate: 4 },
      { issues: 7, closes: "11121 12122", scope: ".p... .m..." },
      { early: 4, issues: 6, unsized: 4, closes: "00111 21122", scope: "...s. 2.r.m", movesLate: true },
      { issues: 8, low: 1, closes: "11112 11212", scope: "..1b. ....." },
      { issues: 9, unsized: 3, closes: "01021 11122", scope: ".s..2 .d..." },
      { early: 2, issues: 8, closes: "10112 11222", scope: "...g. 1.m..", movesLate: true },
      { early: 3, issues: 2, unsized: 2, low: 3, closes: "01121 2", scope: ".ps1b ." },
      { early: 5, issues: 0, closes: "" },
    ],
  },
];
