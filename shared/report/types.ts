import type { Burndown, BurndownDay } from "../count/types.js";
import type { Heat, Outlook } from "../forecast/types.js";

export type { BurndownDay, Change, Close, Issue, Label, Person, Range, Review, Velocity } from "../count/types.js";

export interface ReportDay extends BurndownDay {
  heat: Heat;
}

export interface Report extends Omit<Burndown, "days">, Outlook {
  days: ReportDay[];
}
