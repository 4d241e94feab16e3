import type { VNode } from "preact";
import type { BurnlineError } from "../../shared/errors.js";
import { SettingError } from "../../shared/view/readers.js";
import { Button } from "../components/inputs.js";
import { MILESTONE_KEYS, without } from "../routing/route.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";

export interface ErrorProps {
  error: unknown;
  onOpenSettings(): void;
}

/** A button for each likely fix of a screen's error. */
export function ErrorFixes({ error, onOpenSettings }: ErrorProps): VNode {
  const { config } = useApp();
  const { query, setQuery } = useRouter();
  const suspectKeys = (error instanceof SettingError ? [error.key] : MILESTONE_KEYS).filter((key) => query.has(key));
  const needsToken = !config.serverUrl && (error as BurnlineError).accessGone;
  return (
    <>
      {suspectKeys.length > 0 && (
        <Button onClick={() => setQuery(without(suspectKeys))}>Remove {suspectKeys.join(", ")} from the address</Button>
      )}
      {needsToken && <Button onClick={onOpenSettings}>Enter a token</Button>}
    </>
  );
}
