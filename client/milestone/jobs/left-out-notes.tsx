import type { VNode } from "preact";
import { doneBeforeStartNote, whatIfNote } from "../../../shared/sprint/left-out.js";
import { useMilestone } from "../milestone-context.js";

/** Says what a panel's figures leave out. */
export function LeftOutNotes(): VNode {
  const { report } = useMilestone();
  const [whatIf, early] = [whatIfNote(report), doneBeforeStartNote(report)];
  return (
    <>
      {whatIf && (
        <p>
          <b>{whatIf}</b>
        </p>
      )}
      {early && <p class="muted">{early}</p>}
    </>
  );
}
