import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { PublicConfig } from "../../shared/view/public-config.js";
import type { Source } from "../data/source.js";
import type { Settings } from "../settings/stored.js";

/** What any component may use, beside the router. */
export interface AppState {
  readonly config: PublicConfig;
  readonly settings: Settings;
  readonly source: Source;
  /** The repos on offer, with `owner/*` expanded where that costs no quota. */
  readonly repos: readonly string[];
  /** The time of this render, in epoch milliseconds. It stands still while a recording is replayed. */
  readonly now: number;
  setSettings(settings: Settings): void;
  /** Shows an error in a banner above the screen. `undefined` takes the banner away. */
  setError(error: unknown): void;
}

export const AppContext = createContext<AppState>(undefined as never);

export const useApp = (): AppState => useContext(AppContext);
