import type { TargetedSubmitEvent, VNode } from "preact";
import { useState } from "preact/hooks";
import { SettingError } from "../../shared/view/readers.js";
import { Dialog } from "../components/dialog.js";
import { Button } from "../components/inputs.js";
import { errorMessage } from "../format/error-message.js";
import { saveSettings } from "../settings/save.js";
import { readSettings, type Settings } from "../settings/stored.js";
import { useApp } from "../state/app-context.js";
import { evictPrivateRepos } from "../storage/repo-cache.js";
import { GeneralFields, TokenFields } from "./fields.js";
import { readForm } from "./read-form.js";

export function SettingsDialog({ onClose }: { onClose(): void }): VNode {
  const { config, settings, setSettings } = useApp();
  const [message, setMessage] = useState<string>();
  const [resetCount, setResetCount] = useState(0);

  function apply(next: Settings): void {
    setSettings(next);
    const whyUnsaved = saveSettings(next);
    if (!next.remember || next.token?.value !== settings.token?.value) evictPrivateRepos();
    if (whyUnsaved) setMessage(`${whyUnsaved} These settings last until you close the page.`);
    else onClose();
  }

  function onSubmit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    try {
      apply(readForm(new FormData(form), config));
    } catch (error) {
      setMessage(errorMessage(error));
      if (error instanceof SettingError) form.querySelector<HTMLElement>(`[name=${error.key}]`)?.focus();
    }
  }

  function reset(): void {
    apply(readSettings({}));
    setResetCount(resetCount + 1);
  }

  return (
    <Dialog title="Settings" onClose={onClose}>
      <form onSubmit={onSubmit} noValidate>
        {/* The fields are uncontrolled, so a render keeps what was typed. A new key starts them afresh. */}
        <div key={resetCount}>
          <GeneralFields />
          {!config.serverUrl && <TokenFields />}
        </div>
        <div class="foot">
          {message && (
            <p class="banner" role="alert">
              {message}
            </p>
          )}
          <div class="toolbar">
            <Button onClick={reset}>Reset all</Button>
            <Button type="submit" primary>
              Save
            </Button>
          </div>
        </div>
      </form>
    </Dialog>
  );
}
