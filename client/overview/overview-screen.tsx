import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useStyles } from "../components/use-styles.js";
import { useApp } from "../state/app-context.js";
import { useTitle } from "../state/use-title.js";
import styles from "../styles/overview.css";
import { BrowserOverview } from "./browser-overview.js";
import { ServedOverview } from "./served-overview.js";

/** The plans of the repos on offer, or of one owner's. */
export function OverviewScreen({ owner }: { owner: string | undefined }): VNode {
  const [isServed, setIsServed] = useState(Boolean(useApp().config.serverUrl));
  useStyles(styles);
  useTitle(owner ?? "Overview");
  return isServed ? (
    <ServedOverview owner={owner} onFallBack={() => setIsServed(false)} />
  ) : (
    <BrowserOverview owner={owner} />
  );
}
