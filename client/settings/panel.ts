import { SettingError } from "../../shared/view/readers.js";
import { resolveView } from "../../shared/view/resolve.js";
import { SCHEMES } from "../app/theme.js";
import type { App } from "../app/types.js";
import { configuredRepos } from "../data/source.js";
import { h, type Markup, type Props } from "../dom/markup.js";
import { patch } from "../dom/patch.js";
import { type Dialog, openDialog } from "../parts/dialog.js";
import { button } from "../parts/inputs.js";
import { messageOf } from "../parts/problem.js";
import { forgetPrivateCopies } from "../static/repo-store.js";
import { readForm } from "./form.js";
import { saveSettings } from "./save.js";
import { readSettings, type Settings } from "./stored.js";

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const SCHEME_NAMES = { auto: "System", light: "Light", dark: "Dark" };

export function showPanel(app: App): void {
  let fault: unknown;
  let unsaved: string | undefined;

  function apply(settings: Settings, dialog: Dialog): void {
    const reloads = ({ repos, token, remember, pollSeconds }: Settings): string =>
      JSON.stringify([repos, token, remember, pollSeconds]);
    const mustRestart = reloads(settings) !== reloads(app.settings);
    const tokenChanged = settings.token?.value !== app.settings.token?.value;
    app.settings = settings;
    unsaved = saveSettings(settings);
    if (!settings.remember || tokenChanged) forgetPrivateCopies();
    if (mustRestart) app.attempt(app.restart);
    app.redraw();
    if (!unsaved) dialog.close();
  }

  // The fields are drawn once, so that a message does not wipe what was typed.
  const fields = document.createElement("div");
  patch(fields, [viewFields(app), !app.config.serverUrl && tokenFields(app)]);

  openDialog("Settings", (dialog) => {
    function onsubmit(event: SubmitEvent & { target: HTMLFormElement }): void {
      event.preventDefault();
      fault = undefined;
      try {
        apply(readForm(new FormData(event.target), app.config, app.settings), dialog);
      } catch (error) {
        fault = error;
        if (error instanceof SettingError) fields.querySelector<HTMLElement>(`[name=${error.key}]`)?.focus();
      }
      dialog.draw();
    }
    function reset(): void {
      fault = undefined;
      apply(readSettings({}), dialog);
      patch(fields, []);
      patch(fields, [viewFields(app), !app.config.serverUrl && tokenFields(app)]);
      dialog.draw();
    }
    const message = fault ? messageOf(fault) : unsaved && `${unsaved} These settings last until you close the page.`;
    return h(
      "form",
      { onsubmit, novalidate: true },
      fields,
      h(
        "div.foot",
        {},
        message && h("p.banner", { role: "alert" }, message),
        h("div.toolbar", {}, button("Reset all", reset), h("button.button.primary", {}, "Save")),
      ),
    );
  });
}

function field(text: string, name: string, tag: string, props: Props, hint?: string, options?: Markup): Markup {
  const id = `setting-${name}`;
  const common = { id, name, spellcheck: "false", autocapitalize: "off", "aria-describedby": hint && `${id}-hint` };
  return h(
    "div.field",
    {},
    h("label", { for: id }, text),
    h(tag, { ...common, ...props }, options),
    hint && h("small", { id: `${id}-hint` }, hint),
  );
}

function viewFields(app: App): Markup {
  const view = resolveView(app.config, app.settings.view);
  const option = (value: string, text?: string): Markup => h("option", { value }, text);
  const dayBox = (name: string, index: number): Markup => {
    const checked = view.offDays.includes(index + 1);
    return h("label.check", {}, h("input", { type: "checkbox", name: "offDays", value: index + 1, checked }), name);
  };
  const repos = configuredRepos(app).join("\n");
  const schemes = SCHEMES.map((scheme) => option(scheme, SCHEME_NAMES[scheme]));
  const zones = ["UTC", ...Intl.supportedValuesOf("timeZone")].map((zone) => option(zone));
  const holidayHint = "Dates or ranges, such as 2026-12-25, 2026-12-28..2026-12-31";
  const sizeHint = "A regular expression whose first group is the size. Empty reads the usual spellings.";

  return [
    field("Repositories", "repos", "textarea", { rows: 3, value: repos }, "One a line: owner/name, owner/* or a URL."),
    h("fieldset.field", {}, h("legend", {}, "Days off"), WEEKDAYS.map(dayBox)),
    h(
      "div.fields.wide",
      {},
      field("Holidays", "holidays", "input", { value: view.holidays.join(", ") }, holidayHint),
      field("Size label pattern", "sizeLabel", "input", { value: view.sizeLabel ?? "" }, sizeHint),
    ),
    h(
      "div.fields",
      {},
      field("Time zone", "timeZone", "input", { value: view.timeZone, list: "zones" }),
      field("Poll interval (s)", "pollSeconds", "input", { inputmode: "numeric", value: app.pollMs() / 1000 }),
      field("Theme", "theme", "select", { value: app.settings.theme }, undefined, schemes),
    ),
    h("datalist", { id: "zones" }, zones),
  ];
}

function tokenFields({ settings: { token, remember }, config: { apiUrl } }: App): Markup {
  const value = token && token.apiUrl === apiUrl ? token.value : "";
  const other = token && !value ? ` The token entered for ${token.apiUrl} is not used here; saving removes it.` : "";
  const hint = `For private repositories and a higher rate limit. It is sent only to ${apiUrl}.${other}`;
  return [
    field("Personal token", "token", "input", { type: "password", autocomplete: "off", value }, hint),
    h(
      "div.field",
      {},
      h(
        "label.check",
        {},
        h("input", { type: "checkbox", name: "remember", checked: remember, "aria-describedby": "remember-hint" }),
        "Remember on this device",
      ),
      h(
        "small",
        { id: "remember-hint" },
        "Otherwise the token and private data are gone when you close the page. Warning: all of an owner's GitHub ",
        `Pages sites share storage, so any page on ${location.host} could read what is remembered.`,
      ),
    ),
  ];
}
