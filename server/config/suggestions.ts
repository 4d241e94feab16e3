import { isDay } from "../../shared/calendar/day.js";
import type { View } from "../../shared/view/view.js";
import { didYouMean, nearest } from "./faults.js";

export const DAY_NAMES = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const LONG_DAY_NAMES = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
export const UNITS = ["auto", "points", "issues"];
export const IDEALS = ["current", "planned"];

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

const SUGGESTERS: Partial<Record<keyof View, (typed: string) => string>> = {
  timeZone: suggestZone,
  offDays: (typed) => didYouMean(typed, [...LONG_DAY_NAMES, ...DAY_NAMES]),
  unit: (typed) => didYouMean(typed, UNITS),
  ideal: (typed) => didYouMean(typed, IDEALS),
  holidays: suggestDate,
  start: suggestDate,
  due: suggestDate,
  asOf: suggestDate,
};

/** A guess at what a view key's bad value was meant to be, as a sentence and a space; or nothing. */
export function suggestValue(key: keyof View, bad: unknown): string {
  return (typeof bad === "string" && SUGGESTERS[key]?.(bad.trim())) || "";
}
