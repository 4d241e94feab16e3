import * as z from "zod";
import { isDay } from "../../shared/calendar/day.js";
import type { View } from "../../shared/view/view.js";
import { didYouMean, nearest } from "./faults.js";
import { CONFIG_VIEW_KEYS, DAY_NAMES, type ViewKey } from "./view-keys.js";

const LONG_DAY_NAMES = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

function suggestZone(typed: string): string {
  const zones = ["UTC", ...Intl.supportedValuesOf("timeZone")];
  const city = (zone: string): string => zone.slice(zone.lastIndexOf("/") + 1);
  const nearCity = nearest(city(typed), zones.map(city));
  const zone = zones.find((name) => city(name) === nearCity);
  return zone ? `Did you mean ${zone}? ` : didYouMean(typed, zones);
}

function suggestDate(typed: string): string {
  const [, first = "", second = "", third = ""] = /^(\d{1,4})[./-](\d\d?)[./-](\d{1,4})$/.exec(typed) ?? [];
  const spell = (...parts: string[]): string => parts.map((part) => part.padStart(2, "0")).join("-");
  const readings = [spell(first, second, third), spell(third, first, second), spell(third, second, first)];
  const days = [...new Set(readings)].filter((day) => day !== typed && isDay(day));
  return days.length > 0 ? `Did you mean ${days.join(" or ")}? ` : "";
}

function suggestRange(typed: string): string {
  const [, first, last] = /^(\d{4}-\d\d-\d\d)\s*(?:[-–—/]|to)\s*(\d{4}-\d\d-\d\d)$/.exec(typed) ?? [];
  return first ? `Did you mean ${first}..${last}? ` : "";
}

const SUGGESTERS: Partial<Record<keyof View, (typed: string) => string>> = {
  timeZone: suggestZone,
  offDays: (typed) =>
    /\w[\s;&/–-]+\w/.test(typed)
      ? "List each day, with commas between them. "
      : didYouMean(typed, [...LONG_DAY_NAMES, ...DAY_NAMES]),
  holidays: (typed) => suggestRange(typed) || suggestDate(typed),
  start: suggestDate,
  due: suggestDate,
  asOf: suggestDate,
};

/** A guess at what a view key's bad value was meant to be, as a sentence and a space; or nothing. */
export function suggestValue(key: keyof View, bad: unknown): string {
  if (typeof bad !== "string") return "";
  const { schema } = (CONFIG_VIEW_KEYS as Partial<Record<keyof View, ViewKey>>)[key] ?? {};
  if (schema instanceof z.ZodEnum) return didYouMean(bad.trim(), schema.options.map(String));
  return SUGGESTERS[key]?.(bad.trim()) ?? "";
}
