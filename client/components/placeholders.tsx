// What stands in for a screen that cannot be shown, or not yet.
import type { ComponentChildren, VNode } from "preact";
import { errorMessage } from "../format/error-message.js";
import { Button } from "./inputs.js";

export function Loading(): VNode {
  return (
    <section class="problem">
      <h1 class="muted">Loading…</h1>
    </section>
  );
}

/** `children` are buttons that may fix the error. */
export function ErrorPanel({ error, children }: { error: unknown; children?: ComponentChildren }): VNode {
  return (
    <section class="problem">
      <h1>This cannot be shown</h1>
      <p role="alert">{errorMessage(error)}</p>
      {children}
      <Button onClick={() => location.reload()}>Try again</Button>
    </section>
  );
}
