import type { VNode } from "preact";
import { ErrorPanel } from "../components/placeholders.js";
import { useLazy } from "../state/use-lazy.js";
import type { ErrorProps } from "./error-fixes.js";

const loadFixes = () => import("./error-fixes.js");

/** Says why a screen cannot be shown. The message needs no download, as the server may be what has failed. */
export function ScreenError(props: ErrorProps): VNode {
  const fixes = useLazy(true, loadFixes, () => {});
  return <ErrorPanel error={props.error}>{fixes && <fixes.ErrorFixes {...props} />}</ErrorPanel>;
}
