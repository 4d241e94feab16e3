import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { Dialog } from "../components/dialog.js";
import { Button, ToggleGroup } from "../components/inputs.js";
import { errorMessage } from "../format/error-message.js";
import { useApp } from "../state/app-context.js";
import { copyField } from "./clipboard.js";
import { download, FORMATS, type Format, type ImageOptions } from "./downloads.js";
import { embedCodes, type SharedView } from "./embed-codes.js";
import { ShareLinks } from "./share-links.js";

/** Saves the view as a file, or copies code that embeds it. */
export function ShareDialog({ onClose, ...shared }: SharedView & { onClose(): void }): VNode {
  const { config } = useApp();
  const codes = embedCodes(config, shared);
  const kinds = Object.keys(codes);
  const [kind, setKind] = useState(kinds[0] as string);
  const [status, setStatus] = useState("");
  const codeField = useRef<HTMLTextAreaElement>(null);

  function save(format: Format): void {
    const image: ImageOptions = {
      ...shared.chart,
      view: shared.view,
      theme: shownScheme(),
      colors: config.theme?.colors,
    };
    download(shared.report, format, image).catch((error) => setStatus(errorMessage(error)));
  }

  function selectKind(next: string): void {
    setKind(next);
    setStatus("");
  }

  async function copy(): Promise<void> {
    const copied = await copyField(codeField.current as HTMLTextAreaElement);
    setStatus(copied ? "Copied." : "The code is selected: copy it with the keyboard.");
  }

  return (
    <Dialog title="Download or embed" onClose={onClose}>
      <h3>Download</h3>
      <div class="downloads">
        {FORMATS.map((format) => (
          <Button key={format} onClick={() => save(format)}>{`Download ${format.toUpperCase()}`}</Button>
        ))}
      </div>
      <h3>Embed</h3>
      <ToggleGroup
        label="Kind of embed"
        options={Object.fromEntries(kinds.map((name) => [name, name]))}
        value={kind}
        onChange={selectKind}
      />
      <div class="field">
        <textarea ref={codeField} aria-label="Embed code" readOnly rows={5} value={codes[kind]?.code} />
        <small>{codes[kind]?.hint}</small>
      </div>
      <div class="toolbar">
        <span role="status">{status}</span>
        <Button primary onClick={copy}>
          Copy embed code
        </Button>
      </div>
      {config.shareLinks && !shared.targets[1] && <ShareLinks {...shared} />}
    </Dialog>
  );
}

/** The page's colour scheme, with "auto" resolved: a saved image does not follow the system's. */
function shownScheme(): "light" | "dark" {
  const scheme = document.documentElement.dataset.theme;
  const isDark = scheme === "dark" || (scheme === "auto" && matchMedia("(prefers-color-scheme: dark)").matches);
  return isDark ? "dark" : "light";
}
