import type { ViewSettings } from "./view.js";

export interface Theme {
  /** Shown in the header and the tab. */
  readonly title?: string;
  /** The address of an image for the header. */
  readonly logo?: string;
  /** CSS colours by name. Each becomes the variable `--burnline-<name>`. */
  readonly colors?: Readonly<Record<string, string>>;
}

/** What `config.json` tells a browser. Every key is optional, as a static site's file is written by hand. */
export interface PublicConfig extends ViewSettings {
  /** Where GitHub's REST API answers: GitHub itself, or the `/github` route of a Burnline server. */
  readonly apiUrl?: string;
  /** Set by a Burnline server: where its `/api` routes are. */
  readonly serverUrl?: string;
  /** `"owner/name"`, `"owner/*"`, or a name with view keys of its own. */
  readonly repos?: readonly (string | ({ readonly name: string } & ViewSettings))[];
  readonly pollSeconds?: number;
  readonly commits?: boolean;
  readonly theme?: Theme;
  /** A line for the page to show, such as that the demo's data is made up. */
  readonly notice?: string;
  /** Set while a recording is replayed: the instant that stands in for the clock. */
  readonly now?: string;
}
