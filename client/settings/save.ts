import { readStored, storageKey } from "../storage/local-storage.js";
import { writeWithEviction } from "../storage/repo-cache.js";
import { SETTINGS_VERSION, type Settings } from "./stored.js";

/** Stores the settings. If it cannot, it returns the reason; they then last until the page is closed. */
export function saveSettings(settings: Settings): string | undefined {
  const stored = readStored("settings");
  if (Number(stored.version) > SETTINGS_VERSION) {
    return "A newer Burnline stored its settings here, and they were left as they are.";
  }
  // Keys that a later release adds to this format are kept.
  const existing = stored.version === SETTINGS_VERSION ? stored : {};
  const token = settings.remember ? settings.token : undefined;
  const text = JSON.stringify({ ...existing, ...settings, token, version: SETTINGS_VERSION });
  if (writeWithEviction(() => localStorage.setItem(storageKey("settings"), text))) return undefined;
  try {
    // A token that was to be forgotten must not outlive a failed write.
    if (existing.token && !token) localStorage.removeItem(storageKey("settings"));
  } catch {}
  return "This browser's storage is full or blocked.";
}
