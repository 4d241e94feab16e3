import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Button } from "../components/inputs.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { useLazy } from "../state/use-lazy.js";

const SIGNS_OF_USE = ["pointermove", "pointerdown", "keydown", "focusin", "scroll", "beforeprint"];

/** Once it has been wanted, the next milestone's page shows it at once. */
let isWanted = false;

export const loadLowerPage = () => import("./lower/lower-page.js");

/** The parts that load with the lower page, once they are needed and here. */
export const useLowerParts = (isNeeded: boolean) => useLazy(isNeeded, loadLowerPage, useApp().setError);

/**
 * What lies below the first screen. It is downloaded when it comes into view, or sooner if the visitor does anything
 * at all, so that it is there for a search of the page or a print.
 */
export function LazyLowerPage(): VNode {
  const { query } = useRouter();
  const [wanted, setWanted] = useState(isWanted);
  const placeholder = useRef<HTMLParagraphElement>(null);
  const LowerPage = useLowerParts(wanted || query.has("wall") || query.has("show"))?.LowerPage;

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
