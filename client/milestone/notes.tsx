import type { VNode } from "preact";
import type { Report } from "../../shared/report/types.js";
import type { Warning } from "../../shared/snapshot/types.js";
import { Button } from "../components/inputs.js";
import { ago } from "../format/age.js";
import { errorMessage } from "../format/error-message.js";
import { formatInstant } from "../format/instant.js";
import { useApp } from "../state/app-context.js";
import { useMilestone } from "./milestone-context.js";

const PULL_REQUESTS_LEFT_OUT = "pull_requests_left_out";

/** What a reader must know before trusting the chart: that it is stale, or that history is still being read. */
export function DataBanners({ error }: { error: unknown }): VNode {
  const { now } = useApp();
  const { stale, history, fetchedAt } = useMilestone().snapshot;
  return (
    <div class="alerts" role="status">
      {(stale || !!error) && (
        <p class="banner">
          <b>{`Stale: last updated ${ago(now - Date.parse(fetchedAt))}. `}</b>
          {error ? errorMessage(error) : "GitHub is not answering; this page keeps trying."}
        </p>
      )}
      {history.loading && (
        <p class="banner calm">
          Loading history; past days may still change. <progress aria-label="History read" value={history.progress} />
        </p>
      )}
    </div>
  );
}

/** A warning's message. Where the page can apply the fix, a button replaces the sentence that names the config key. */
export function WarningText({ warning: { code, message } }: { warning: Warning }): VNode {
  const { setView } = useMilestone();
  if (code !== PULL_REQUESTS_LEFT_OUT) return <>{message}</>;
  return (
    <>
      {message.replace(/\. .*/, ". ")}
      <span class="more">
        <Button onClick={() => setView("pullRequests", true)}>Count pull requests</Button>
      </span>
    </>
  );
}

/** If the Report counts no issue, the warning that best says why. */
export function emptyWarning({ warnings }: Report): Warning | undefined {
  const [empty, leftOut] = ["empty", PULL_REQUESTS_LEFT_OUT].map((code) => warnings.find((one) => one.code === code));
  return empty && (leftOut ?? empty);
}

/** The Report's warnings, and when its data was fetched. */
export function Notes(): VNode {
  const { report } = useMilestone();
  const { warnings, forecastNote, fetchedAt, timeZone } = report;
  // The headline and the banners already give these.
  const shownAbove = [forecastNote?.code, "history_loading", "empty", emptyWarning(report)?.code];
  return (
    <ul class="notes" aria-label="About these figures">
      {warnings
        .filter(({ code }) => !shownAbove.includes(code))
        .map((warning) => (
          <li key={warning.message} class="warning">
            <WarningText warning={warning} />
          </li>
        ))}
      <li>{`Updated ${formatInstant(Date.parse(fetchedAt), timeZone)} (${timeZone}).`}</li>
    </ul>
  );
}
