import { useLayoutEffect } from "preact/hooks";
import { adoptStyles } from "../dom/adopt-styles.js";

/** Adds a style sheet to the document before the next paint. It is for components that load on demand, with their CSS. */
export function useStyles(css: string): void {
  useLayoutEffect(() => adoptStyles(css), [css]);
}
