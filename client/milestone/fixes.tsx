// The fixes that warnings offer.
import type { VNode } from "preact";
import type { Warning } from "../../shared/snapshot/types.js";
import { Button } from "../components/inputs.js";
import { withoutAdvice } from "../format/without-advice.js";
import { useMilestone } from "./milestone-context.js";

/** The button for each key that a warning can offer. */
const FIX_NAMES = {
  pullRequests: "Count pull requests",
  dropLabels: "Count them as dropped",
  sizeLabel: "Read these sizes",
};
const FIX_KEYS = Object.keys(FIX_NAMES) as (keyof typeof FIX_NAMES)[];

function ConfigLine({ keys }: { keys: object }): VNode {
  return (
    <>
      To keep that choice, add to the config: <code>{JSON.stringify(keys, null, 1).slice(1, -1).trim()}</code>
    </>
  );
}

/** A button and a config line replace the sentence that names the key. */
export function FixableWarning({ warning: { message, fix = {} } }: { warning: Warning }): VNode {
  const { applyFix } = useMilestone();
  const key = FIX_KEYS.find((name) => name in fix);
  if (!key) return <>{message}</>;
  return (
    <>
      {`${withoutAdvice(message, key)} `}
      <span class="more">
        <Button onClick={() => applyFix(fix)}>{FIX_NAMES[key]}</Button> <ConfigLine keys={fix} />
      </span>
    </>
  );
}

/** A warning goes once its fix is applied, and its config line must not go with it. */
export function AppliedFixes(): VNode | null {
  const { view, base } = useMilestone();
  const changed = [...FIX_KEYS, "sizes" as const].filter(
    (key) => JSON.stringify(view[key]) !== JSON.stringify(base[key]),
  );
  return changed[0] ? (
    <li class="more">
      This view counts differently. <ConfigLine keys={Object.fromEntries(changed.map((key) => [key, view[key]]))} />
    </li>
  ) : null;
}
