import { makeRoom } from "../static/repo-store.js";
import { readStored, SETTINGS_VERSION, type Settings, storageKey } from "./stored.js";

/** Stores the settings. If it cannot, it says why; they then last until the page is closed. */
export function saveSettings(settings: Settings): string | undefined {
  const stored = readStored("settings");
  if (Number(stored.version) > SETTINGS_VERSION) {
    return "A newer Burnline stored its settings here, and they were left as they are.";
  }
  // Keys that a later release adds to this format are carried along.
  const carried = stored.version === SETTINGS_VERSION ? stored : {};
  const token = settings.remember ? settings.token : undefined;
  const text = JSON.stringify({ ...carried, ...settings, token, version: SETTINGS_VERSION });
  if (makeRoom(() => localStorage.setItem(storageKey("settings"), text))) return undefined;
  try {
    // A token that was to be forgotten must not outlive a failed write.
    if (carried.token && !token) localStorage.removeItem(storageKey("settings"));
  } catch {}
  return "This browser's storage is full or blocked.";
}
