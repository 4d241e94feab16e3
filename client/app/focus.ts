import { options } from "preact";

/**
 * A browser drops focus when the focused element is moved or removed, which sends the keyboard back to the top of the page.
 * After each batch of renders, this gives focus back to that element, or to <main> if it has gone.
 */
export function keepFocusAcrossRenders(): void {
  options.debounceRendering = (renderBatch) =>
    queueMicrotask(() => {
      const focused = document.activeElement as HTMLElement | null;
      renderBatch();
      if (focused === document.body || document.activeElement !== document.body) return;
      (focused?.isConnected ? focused : document.querySelector("main"))?.focus({ preventScroll: true });
    });
}
