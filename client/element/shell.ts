import { append } from "../charts/dom.js";
import { COLOR_VARIABLES } from "../charts/styles.js";
import { adoptStyles } from "../dom/adopt-styles.js";

const CSS = `
:host{display:block}
:host([hidden]),[hidden]{display:none!important}
.bl-shell{${COLOR_VARIABLES};box-sizing:border-box;display:flex;flex-direction:column;height:100%;color:var(--bl-text)}
.bl-shell[data-theme]{padding:.6em;border-radius:6px;background:var(--bl-surface)}
[data-theme=light]{color-scheme:light}
[data-theme=dark]{color-scheme:dark}
[data-theme=auto]{color-scheme:light dark}
.bl-container{flex:1 1 auto;min-height:0;display:flex}
.bl-container>.bl{height:auto}
p{margin:0;overflow-wrap:anywhere}
p:empty{display:none}
.bl-verdict{margin-bottom:.3em;font-weight:600}
.bl-note{font-size:max(12px,.78em);color:var(--bl-muted)}
.bl-error{padding:.7em 1em;border:1px solid var(--bl-due);border-left-width:4px;border-radius:6px}`;

/** What an element shows. Anything left out is cleared. */
export interface ShellContent {
  readonly theme?: string;
  readonly verdict?: string;
  readonly note?: string;
  readonly error?: string;
  readonly hasChart?: boolean;
}

export interface Shell {
  readonly container: HTMLElement;
  show(content: ShellContent): void;
}

/** The parts of the element around its chart. */
export function createShell(shadow: ShadowRoot): Shell {
  const shell = shadow.appendChild(Object.assign(document.createElement("div"), { className: "bl-shell" }));
  const line = (name: string): HTMLElement => Object.assign(append(shell, "p", name), { part: name });
  const verdict = line("verdict");
  const container = append(shell, "div", "container");
  const lines = { verdict, note: line("note"), error: line("error") };
  lines.note.role = "status";
  lines.error.role = "alert";

  return {
    container,
    show(content) {
      adoptStyles(CSS, shell);
      if (content.theme) shell.dataset.theme = content.theme;
      else delete shell.dataset.theme;
      container.hidden = !content.hasChart;
      for (const name of ["verdict", "note", "error"] as const) {
        const text = content[name] ?? "";
        // Setting the same text again would have it read out again.
        if (lines[name].textContent !== text) lines[name].textContent = text;
      }
    },
  };
}
