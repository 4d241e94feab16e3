import { CHART_TYPES, type ChartType } from "../chart/scene.js";
import { SettingError } from "../view/readers.js";

export interface ImageOptions {
  readonly type: ChartType;
  readonly width: number;
  readonly height: number;
  readonly theme: "light" | "dark";
}

export const IMAGE_QUERY_KEYS: readonly (keyof ImageOptions)[] = ["type", "width", "height", "theme"];

type Range = readonly [min: number, fallback: number, max: number];

const SIZES: Record<"chart" | "sparkline", Record<"width" | "height", Range>> = {
  chart: { width: [200, 800, 2400], height: [120, 420, 1600] },
  sparkline: { width: [40, 160, 2400], height: [16, 40, 1600] },
};

/** Reads an image's type, size and theme from a query. Throws a 400 error for a value out of bounds. */
export function readImageOptions(query: URLSearchParams): ImageOptions {
  const read = (key: string): string => query.getAll(key).at(-1)?.trim() ?? "";

  function choice<Choice extends string>(key: string, choices: readonly [Choice, ...Choice[]]): Choice {
    const chosen = read(key) ? choices.find((one) => one === read(key).toLowerCase()) : choices[0];
    if (!chosen) throw new SettingError(key, read(key), `Use one of ${choices.join(", ")}.`);
    return chosen;
  }

  const type = choice("type", CHART_TYPES);

  function pixels(key: "width" | "height"): number {
    const [min, fallback, max] = SIZES[type === "sparkline" ? type : "chart"][key];
    const value = read(key) ? Number(/^(\d+)(?:px)?$/.exec(read(key))?.[1]) : fallback;
    if (value >= min && value <= max) return value;
    throw new SettingError(key, read(key), `Give a whole number of pixels from ${min} to ${max}.`);
  }

  return { type, width: pixels("width"), height: pixels("height"), theme: choice("theme", ["light", "dark"]) };
}
