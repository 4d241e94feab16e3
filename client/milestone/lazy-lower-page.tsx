import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Button } from "../components/inputs.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { useLazy } from "../state/use-lazy.js";
import { loadChipsAndFixes } from "./use-chips-and-fixes.js";

const SIGNS_OF_USE = ["pointermove", "pointerdown", "keydown", "focusin", "scroll", "beforeprint"];

/** Once it has been wanted, the next milestone's page shows it at once. */
let isWanted = false;

/** The chips and fixes load with it, so that a filter or a toggle later makes no request. */
export async function loadLowerPage() {
  const [{ LowerPage }] = await Promise.all([import("./lower/lower-page.js"), loadChipsAndFixes()]);
  return LowerPage;
}

/**
 * What lies below the first screen. It is downloaded when it comes into view, or sooner if the visitor does anything
 * at all, so that it is there for a search of the page or a print.
 */
export function LazyLowerPage(): VNode {
  const { query } = useRouter();
  const [wanted, setWanted] = useState(isWanted);
  const placeholder = useRef<HTMLParagraphElement>(null);
  const LowerPage = useLazy(wanted || query.has("wall") || query.has("show"), loadLowerPage, useApp().setError);

  function want(): void {
    isWanted = true;
    setWanted(true);
  }

  useEffect(() => {
    if (!placeholder.current) return undefined;
    const observer = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && want());
    observer.observe(placeholder.current);
    for (const name of SIGNS_OF_USE) addEventListener(name, want);
    return () => {
      observer.disconnect();
      for (const name of SIGNS_OF_USE) removeEventListener(name, want);
    };
  }, [LowerPage]);

  // A screen reader can reach this without an event of those kinds.
  return LowerPage ? (
    <LowerPage />
  ) : (
    <p ref={placeholder} class="more">
      <Button onClick={want}>Show issues, people and more charts</Button>
    </p>
  );
}
