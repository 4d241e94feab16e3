import type { ComponentChildren, VNode } from "preact";
import { useErrorBoundary, useLayoutEffect, useState } from "preact/hooks";

interface Props {
  fallback(error: unknown): VNode;
  children: ComponentChildren;
}

/** Shows `fallback` when its children throw, and tries them again each time that its parent renders. */
export function ErrorBoundary({ fallback, children }: Props): VNode {
  const [failure, setFailure] = useState<{ error: unknown; children: ComponentChildren }>();
  useErrorBoundary((error) => setFailure({ error, children }));
  const showChildren = failure?.children !== children;
  // The fallback stays mounted until a retry has succeeded. Remounting it would lose focus and repeat its alert.
  useLayoutEffect(() => {
    if (failure && showChildren) setFailure((latest) => (latest === failure ? undefined : latest));
  });
  return (
    <>
      {showChildren && children}
      {failure && fallback(failure.error)}
    </>
  );
}
