import { type ComponentChildren, createPortal, type VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import styles from "../styles/dialog.css";
import { Button } from "./inputs.js";
import { useStyles } from "./use-styles.js";

interface Props {
  title: string;
  onClose(): void;
  children: ComponentChildren;
}

/** A modal dialog, open while it is mounted. The browser traps focus in it, closes it on Escape and gives focus back. */
export function Dialog({ title, onClose, children }: Props): VNode {
  const element = useRef<HTMLDialogElement>(null);
  useStyles(styles);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return createPortal(
    <dialog ref={element} aria-label={title} onClose={onClose}>
      <div class="toolbar">
        <h2>{title}</h2>
        <Button onClick={onClose}>Close</Button>
      </div>
      {children}
    </dialog>,
    document.body,
  );
}
