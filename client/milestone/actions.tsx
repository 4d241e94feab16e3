import type { VNode } from "preact";
import { Button } from "../components/inputs.js";
import { useLazyDialog } from "../components/lazy-dialog.js";
import { readFlag } from "../routing/params.js";
import { useRouter } from "../routing/router.js";
import { readMainChart } from "./chart-params.js";
import { loadLowerPage } from "./lazy-lower-page.js";
import { useMilestone } from "./milestone-context.js";

const loadShareDialog = async () => (await import("../share/share-dialog.js")).ShareDialog;

/** A tap on Print can be the first thing that a visitor does, before the lists have been downloaded. */
const printPage = (): Promise<unknown> => loadLowerPage().finally(() => setTimeout(print, 50));

export function Actions(): VNode {
  const { report, view, targets, job } = useMilestone();
  const { query, setQuery } = useRouter();
  const { type, options } = readMainChart(query, { job, report });
  const [shareDialog, openShare] = useLazyDialog(loadShareDialog, {
    report,
    view,
    targets,
    chart: { type, ...options },
  });
  const wall = readFlag(query, "wall");
  return (
    <div class="actions">
      {!wall && <Button onClick={openShare}>Download or embed</Button>}
      {!wall && <Button onClick={printPage}>Print</Button>}
      <Button onClick={() => setQuery({ wall: wall ? null : "1" }, { push: true })}>
        {wall ? "Leave wall mode" : "Wall mode"}
      </Button>
      {shareDialog}
    </div>
  );
}
