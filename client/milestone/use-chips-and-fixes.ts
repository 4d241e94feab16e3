import { useApp } from "../state/app-context.js";
import { useLazy } from "../state/use-lazy.js";

export const loadChipsAndFixes = () => import("./chips-and-fixes.js");

/** Undefined until they are needed and have loaded. */
export const useChipsAndFixes = (isNeeded: boolean) => useLazy(isNeeded, loadChipsAndFixes, useApp().setError);
