import type { FunctionComponent, VNode } from "preact";
import { useState } from "preact/hooks";
import { useApp } from "../state/app-context.js";

type DialogComponent<Props> = FunctionComponent<Props & { onClose(): void }>;

/** A dialog whose code is downloaded when it is first opened. Gives the element to render, and a function that opens it. */
export function useLazyDialog<Props extends object>(
  load: () => Promise<DialogComponent<Props>>,
  props: Props,
): [dialog: VNode | undefined, open: () => void] {
  const { setError } = useApp();
  const [opened, setOpened] = useState<{ Component: DialogComponent<Props> }>();

  function open(): void {
    setError(undefined);
    load().then((Component) => setOpened({ Component }), setError);
  }
  // A dialog's `close` event comes late, and must not close one that has been opened since.
  const close = (): void => setOpened((latest) => (latest === opened ? undefined : latest));

  return [opened && <opened.Component key={opened} {...props} onClose={close} />, open];
}
