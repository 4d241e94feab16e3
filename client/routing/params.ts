// Readers of the address's parameters. Each throws a SettingError for a bad value.
import { type Day, isDay } from "../../shared/calendar/day.js";
import { readBoolean, SettingError } from "../../shared/view/readers.js";

/** A yes-or-no parameter. With no value, it means yes. */
export function readFlag(query: URLSearchParams, key: string): boolean {
  return readBoolean((query.get(key) ?? "false") || "true", (value, fix) => {
    throw new SettingError(key, value, fix);
  });
}

/** A parameter that takes one of `choices`. The first is the default. */
export function readChoice<Choice extends string>(
  query: URLSearchParams,
  key: string,
  choices: readonly Choice[],
): Choice {
  const value = query.get(key) ?? choices[0];
  if (!choices.includes(value as Choice)) throw new SettingError(key, value, `Use one of ${choices.join(", ")}.`);
  return value as Choice;
}

export function readList(query: URLSearchParams, key: string): string[] {
  return query.get(key)?.split(",").filter(Boolean) ?? [];
}

/** No day, or exactly `count` of them, earliest first. */
export function readDays(query: URLSearchParams, key: string, count: number): Day[] {
  const days = readList(query, key);
  if (days[0] && (days.length !== count || !days.every(isDay))) {
    throw new SettingError(key, `${days}`, `Write ${count > 1 ? "FIRST,LAST with each date" : "it"} as YYYY-MM-DD.`);
  }
  return days.sort();
}
