import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { ErrorBoundary } from "../components/error-boundary.js";
import { useLazyDialog } from "../components/lazy-dialog.js";
import { Loading } from "../components/placeholders.js";
import { errorMessage } from "../format/error-message.js";
import { MilestoneScreen } from "../milestone/milestone-screen.js";
import { Pickers } from "../milestone/pickers.js";
import { useMilestoneData } from "../milestone/use-milestone-data.js";
import { useApp } from "../state/app-context.js";
import { useLazy } from "../state/use-lazy.js";
import { DisplayMode, useColorScheme } from "./display-mode.js";
import { Header } from "./header.js";
import { ScreenError } from "./screen-error.js";
import { useScreen } from "./use-screen.js";

export type StaticSite = typeof import("../static/index.js");

const loadOverview = async () => (await import("../overview/overview-screen.js")).OverviewScreen;
const loadSettingsDialog = async () => (await import("../settings-dialog/settings-dialog.js")).SettingsDialog;

interface Props {
  staticSite: StaticSite | undefined;
  reposLoading: boolean;
  /** Why the visitor's last action failed, if it did. */
  error: unknown;
}

/** The header, the banners and the screen that the address asks for. */
export function Page({ staticSite, reposLoading, error }: Props): VNode {
  const { config, source } = useApp();
  const [screen, replaceScreen] = useScreen(reposLoading);
  const [settingsDialog, openSettings] = useLazyDialog(loadSettingsDialog, {});
  const OverviewScreen = useLazy(screen.kind === "overview" && screen, loadOverview, (failure) =>
    replaceScreen({ kind: "error", error: failure }),
  );
  useColorScheme();

  // The data is held here, as the header's pickers use it too, and it must go on loading while the screen shows an error.
  const milestone = screen.kind === "milestone" ? screen : undefined;
  const data = useMilestoneData(milestone?.targets);
  const fallback = data.error && !data.snapshot ? milestone?.fallback : undefined;
  useLayoutEffect(() => fallback && replaceScreen(fallback), [fallback]);

  function content(): VNode | undefined {
    switch (screen.kind) {
      case "loading":
        return <Loading />;
      case "front-page":
        return staticSite && <staticSite.FrontPage />;
      case "overview":
        return OverviewScreen ? <OverviewScreen key={screen} owner={screen.owner} /> : <Loading />;
      case "milestone":
        return fallback ? <Loading /> : <MilestoneScreen key={screen} targets={screen.targets} data={data} />;
      case "error":
        return <Throw error={screen.error} />;
    }
  }

  const quotaNotice = source.quotaNotice?.();
  return (
    <>
      <Header
        pickers={milestone && <Pickers target={milestone.targets[0]} data={data} />}
        search={staticSite && screen.kind !== "front-page" && <staticSite.RepoSearch />}
        onOpenSettings={openSettings}
      />
      <main tabIndex={-1}>
        {config.notice && <p class="notice">{config.notice}</p>}
        <div class="alerts" role="status">
          {quotaNotice && <p class="banner">{quotaNotice}</p>}
        </div>
        {!!error && (
          <p class="banner" role="alert">
            {errorMessage(error)}
          </p>
        )}
        <ErrorBoundary fallback={(thrown) => <ScreenError error={thrown} onOpenSettings={openSettings} />}>
          <DisplayMode />
          {content()}
        </ErrorBoundary>
      </main>
      {settingsDialog}
    </>
  );
}

/** Hands an error to the boundary, which is the one place that shows a screen's errors. */
function Throw({ error }: { error: unknown }): never {
  throw error;
}
