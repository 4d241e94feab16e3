import { useEffect, useRef } from "preact/hooks";

/** Longer than the gaps of a moving slider, so that a screen reader hears only where it stopped. */
const DEBOUNCE_MS = 600;

/** Has screen readers say `text` whenever it changes, through the live region in index.html. */
export function useAnnouncement(text: string): void {
  const isFirst = useRef(true);
  useEffect(() => {
    const region = document.getElementById("announcer") as HTMLElement;
    if (isFirst.current) {
      isFirst.current = false;
      region.replaceChildren();
      return undefined;
    }
    const timer = setTimeout(() => region.replaceChildren(text), DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }, [text]);
}
