import { DAY_MS } from "../../shared/calendar/day.js";
import { zoneNamed } from "../../shared/calendar/zone.js";
import { isDormant } from "../../shared/overview/dormant.js";
import { planId } from "../../shared/snapshot/plan-id.js";
import type { View } from "../../shared/view/view.js";
import type { Scope } from "../github/scope.js";
import type { Failure } from "./failure.js";
import type { List } from "./list.js";
import type { Listed, ListedPlan, Reading, Readings } from "./records.js";

/** What the config says of how a repo is counted. */
export interface Settings {
  readonly view: View;
  /** Its sizes come from an issue field, which only a sync reads. */
  readonly hasSizeField: boolean;
  /** Stands for all keys that figures depend on. */
  readonly hash: string;
}

/** `missing` includes figures of another day. `changed` ones are today's, but GitHub has since shown a change. */
export type FigureState = "missing" | "changed" | "current";

/** One repo or project in the overview. */
export class Entry {
  readings: Readings | undefined;
  /** When a webhook last reported a change. */
  reportedAt = 0;
  /** Why its figures could not be read. */
  failure: Failure | undefined;

  constructor(
    readonly list: List,
    /** Its subject is spelled as in the allowlist. */
    readonly scope: Scope,
    readonly settings: Settings,
    public listed: Listed,
  ) {}

  /** The day in its own time zone, as a day number. */
  dayAt(reportTime: number): number {
    return zoneNamed(this.settings.view.timeZone).dayOf(reportTime);
  }

  readingOf(plan: ListedPlan): Reading | undefined {
    return this.readings?.plans[planId(plan.milestone)];
  }

  stateOf(plan: ListedPlan, today: number): FigureState {
    const reading = this.readingOf(plan);
    if (reading?.day !== today) return "missing";
    return reading.askedAt < Math.max(plan.changedAt, this.reportedAt) ? "changed" : "current";
  }

  /** Until a plan is read, the time of its milestone's last update stands in for that of its last activity. */
  isDormant(plan: ListedPlan, today: number): boolean {
    const reading = this.readingOf(plan);
    const updatedDay = plan.updatedAt / DAY_MS;
    const isReadSince = reading && reading.day > updatedDay;
    return isDormant(
      isReadSince ? reading.activeDay : Math.max(updatedDay, reading?.activeDay ?? 0),
      plan.milestone.due,
      today,
    );
  }

  /** Takes over those of the readings that are newer than ours, if they were made with our settings. */
  adopt({ settings, plans }: Readings): void {
    if (settings !== this.settings.hash) return;
    const merged = { ...this.readings?.plans };
    for (const [id, reading] of Object.entries(plans)) {
      if (reading.askedAt >= (merged[id]?.askedAt ?? 0)) merged[id] = reading;
    }
    this.readings = { settings, plans: merged };
  }

  /** Takes in new readings, and forgets those of plans that are no longer open. */
  update(readings: ReadonlyMap<string, Reading | null>): Readings {
    const plans = this.listed.plans.flatMap((plan) => {
      const reading = readings.get(planId(plan.milestone)) ?? this.readingOf(plan);
      return reading ? [[planId(plan.milestone), reading] as const] : [];
    });
    this.readings = { settings: this.settings.hash, plans: Object.fromEntries(plans) };
    return this.readings;
  }
}
