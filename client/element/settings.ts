import { readBoolean, SettingError } from "../../shared/view/readers.js";
import { readSetting, VIEW_KEYS } from "../../shared/view/resolve.js";
import type { ChartOptions } from "../charts/types.js";
import type { SettingProperties } from "./types.js";

export type Key = keyof SettingProperties;

const OPTION_KEYS = ["legend", "hide", "hideOffDays", "zoom", "hover", "selected", "bars"] as const;
const OWN_KEYS = [
  "type",
  "src",
  "repo",
  "milestone",
  "project",
  "iteration",
  "credentials",
  "theme",
  "verdict",
  "commits",
] as const;

export const KEYS: readonly Key[] = [...OWN_KEYS, ...OPTION_KEYS, ...VIEW_KEYS];

/** `time-zone`, and `timezone`, which is what HTML makes of `timeZone`. */
export function spellings(key: Key): [string, string] {
  return [key.replace(/[A-Z]/g, "-$&").toLowerCase(), key.toLowerCase()];
}

export function textOf(element: Element, key: Key): string | null {
  const [dashed, plain] = spellings(key);
  return element.getAttribute(dashed) ?? element.getAttribute(plain);
}

/** Sets the attribute that stands for a property. */
export function reflect(element: Element, key: Key, value: unknown): void {
  const [dashed, plain] = spellings(key);
  if (plain !== dashed) element.removeAttribute(plain);
  if (value === null || value === undefined) element.removeAttribute(dashed);
  else if (value instanceof Date) element.setAttribute(dashed, String(value.toJSON()));
  else if (typeof value !== "object" || Array.isArray(value)) element.setAttribute(dashed, String(value));
  else element.setAttribute(dashed, String(Object.entries(value).map((pair) => pair.join(":"))));
}

/** An attribute with no value means true. */
export function flagOf(element: Element, key: Key, fallback = false): boolean {
  return readBoolean((textOf(element, key) ?? `${fallback}`) || "true", (value, fix) => {
    throw new SettingError(key, value, fix);
  });
}

export function choiceOf<Word extends string>(element: Element, key: Key, words: readonly Word[]): Word | undefined {
  const text = textOf(element, key)?.trim().toLowerCase();
  if (text && !words.includes(text as Word)) throw new SettingError(key, text, `Use one of ${words.join(", ")}.`);
  return (text as Word) || undefined;
}

/** The view keys that attributes set, still as text. */
export function viewOf(element: Element): object {
  const text = (key: Key): unknown => (key === "pullRequests" ? flagOf(element, key) : textOf(element, key));
  return Object.fromEntries(VIEW_KEYS.filter((key) => textOf(element, key) !== null).map((key) => [key, text(key)]));
}

/** The chart options for the keys in `changed`. The others are left as the viewer has set them. */
export function optionsOf(element: Element, changed: ReadonlySet<Key>): Partial<ChartOptions> {
  const listOf = (key: Key): string[] =>
    (textOf(element, key) ?? "").split(/,|\.\./).flatMap((item) => item.trim() || []);
  function daysOf(key: Key, count: number): string[] {
    const days = listOf(key);
    try {
      if (!days.length || days.length === count) return days.map((day) => readSetting("due", day) as string);
    } catch {}
    throw new SettingError(key, textOf(element, key), `Write it as ${Array(count).fill("YYYY-MM-DD").join("..")}.`);
  }
  const [first, last] = daysOf("zoom", 2);
  const all: Record<(typeof OPTION_KEYS)[number], Partial<ChartOptions>> = {
    legend: { legend: flagOf(element, "legend", true) },
    hide: { hidden: listOf("hide") },
    hideOffDays: { hideOffDays: flagOf(element, "hideOffDays") },
    zoom: { zoom: first && last ? [first, last] : null },
    hover: { hover: daysOf("hover", 1)[0] ?? null },
    selected: { selected: daysOf("selected", 1)[0] ?? null },
    bars: { bars: choiceOf(element, "bars", ["stacked", "grouped"] as const) ?? "stacked" },
  };
  return Object.assign({}, ...OPTION_KEYS.filter((key) => changed.has(key)).map((key) => all[key]));
}
