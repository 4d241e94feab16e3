import type { VNode } from "preact";
import { whatIfNote } from "../../../shared/sprint/what-if.js";
import { useMilestone } from "../milestone-context.js";

export function WhatIfNote(): VNode | null {
  const note = whatIfNote(useMilestone().report);
  return note ? (
    <p>
      <b>{note}</b>
    </p>
  ) : null;
}
