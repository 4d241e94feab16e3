import type { PublicConfig } from "../../shared/view/public-config.js";
import type { Source } from "../data/source.js";
import type { Markup } from "../dom/markup.js";
import type { Settings } from "../settings/stored.js";
import type { Navigation } from "./navigation.js";

/** What every part of the page is handed. */
export interface App extends Navigation {
  readonly config: PublicConfig;
  settings: Settings;
  source: Source;
  /** The repos on offer, with `owner/*` expanded where that costs no quota. */
  repos: readonly string[];
  /** The clock that reports use; it stands still while a recording is replayed. */
  now(): number;
  pollMs(): number;
  /** Draws the page again, once, before the next paint. */
  redraw(): void;
  /** Starts afresh with the present settings. */
  restart(): Promise<void>;
  /** Runs what a button does, and shows why if it fails. */
  attempt(action: () => Promise<unknown>): void;
}

export interface Screen {
  /** May throw: the page then explains the fault. */
  draw(): Markup;
  /** What it adds to the header. */
  pickers?(): Markup;
  close(): void;
}
