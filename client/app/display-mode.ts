// The colour scheme and wall mode, which the style sheets read from the <html> element.
import { useLayoutEffect } from "preact/hooks";
import { readChoice, readFlag } from "../routing/params.js";
import { useRouter } from "../routing/router.js";
import { SCHEMES } from "../settings/stored.js";
import { useApp } from "../state/app-context.js";

const html = document.documentElement;

/** Applies the address's colour scheme, or else the visitor's. It never throws, so that errors are shown in it too. */
export function useColorScheme(): void {
  const { settings } = useApp();
  const { query } = useRouter();
  const scheme = SCHEMES.find((name) => name === query.get("theme")) ?? settings.theme;
  useLayoutEffect(() => {
    html.dataset.theme = scheme;
  }, [scheme]);
}

/**
 * Applies wall mode while it is mounted, and throws for a bad `theme` or `wall` in the address.
 * It belongs inside the error boundary, so that an error brings the header back.
 */
export function DisplayMode(): null {
  const { query, setQuery } = useRouter();
  readChoice(query, "theme", SCHEMES);
  const wall = readFlag(query, "wall");
  useLayoutEffect(() => {
    if (!wall) return undefined;
    function onKeyDown({ key }: KeyboardEvent): void {
      if (key === "Escape") setQuery({ wall: null });
    }
    html.classList.add("wall");
    addEventListener("keydown", onKeyDown);
    return () => {
      html.classList.remove("wall");
      removeEventListener("keydown", onKeyDown);
    };
  }, [wall]);
  return null;
}
