import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { matchScreen, type Screen, screenKey } from "./screens.js";

/** The screen for the address, and a function that puts another in its place until the visitor moves on. */
export function useScreen(reposLoading: boolean): [screen: Screen, replace: (replacement: Screen) => void] {
  const { config, source, repos, setError } = useApp();
  const route = useRouter();
  const key = screenKey(route);
  // Only an address with no `#` needs the list of repos to know what to show.
  const waiting = reposLoading && !route.parts;
  const matched = useMemo<Screen>(
    () => (waiting ? { kind: "loading" } : matchScreen(route, repos, !config.serverUrl)),
    [key, source, waiting],
  );
  const [replaced, setReplaced] = useState<{ matched: Screen; replacement: Screen }>();

  const lastKey = useRef(key);
  useLayoutEffect(() => {
    if (key !== lastKey.current) scrollTo(0, 0);
    lastKey.current = key;
    setError(undefined);
  }, [matched]);

  const screen = replaced?.matched === matched ? replaced.replacement : matched;
  return [screen, (replacement) => setReplaced({ matched, replacement })];
}
