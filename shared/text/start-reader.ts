import { MONTH_NAMES } from "./month-names.js";
import type { writtenStart } from "./written-start.js";

export type StartReader = typeof writtenStart;

/** A date needs two numbers, eight digits in a row, or a number and a month. */
const DATE_IN_TITLE = new RegExp(`\\d\\D+\\d|\\d{8}|^(?=\\D*\\d).*(?:${MONTH_NAMES.flat().join("|")})`, "is");

const ONLY_A_VERSION = /^v\d+(?:\.\d+)*$/i;

export const noStart: StartReader = () => ({ start: null });

/** False only where `writtenStart` is sure to find nothing, as in "Sprint 12" with a description that has no digit. */
export function mayHoldStart(title: string, description: string): boolean {
  if (/[\d０-９]/.test(description)) return true;
  return !ONLY_A_VERSION.test(title) && DATE_IN_TITLE.test(title.normalize("NFKC").replace(/[*`"]/g, ""));
}

/** The date parser is a twentieth of a static site's weight, so it is loaded only for texts that may need it. */
export async function startReaderFor(texts: readonly { title: string; description: string }[]): Promise<StartReader> {
  const isNeeded = texts.some(({ title, description }) => mayHoldStart(title, description));
  return isNeeded ? (await import("./written-start.js")).writtenStart : noStart;
}
