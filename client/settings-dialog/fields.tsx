import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { resolveView } from "../../shared/view/resolve.js";
import { configuredRepos, pollIntervalMs } from "../data/source-settings.js";
import { useApp } from "../state/app-context.js";

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const SCHEME_NAMES = { auto: "System", light: "Light", dark: "Dark" };
const KIND_NAMES = { auto: "Told apart by length", sprint: "Sprints", release: "Releases" };

interface ControlProps {
  id: string;
  name: string;
  spellcheck: false;
  autocapitalize: "off";
  "aria-describedby": string | undefined;
}

interface FieldProps {
  label: string;
  name: string;
  hint?: string;
  /** Renders the control, with the props that tie it to its label and hint. */
  children(props: ControlProps): VNode;
}

function Field({ label, name, hint, children: renderControl }: FieldProps): VNode {
  const id = `setting-${name}`;
  const hintId = hint && `${id}-hint`;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {renderControl({ id, name, spellcheck: false, autocapitalize: "off", "aria-describedby": hintId })}
      {hint && <small id={hintId}>{hint}</small>}
    </div>
  );
}

function Select({ names, chosen, ...props }: ControlProps & { names: Record<string, string>; chosen: string }): VNode {
  return (
    <select {...props}>
      {Object.entries(names).map(([value, name]) => (
        <option key={value} value={value} selected={value === chosen}>
          {name}
        </option>
      ))}
    </select>
  );
}

export function GeneralFields(): VNode {
  const { config, settings } = useApp();
  const view = resolveView(config, settings.view);
  return (
    <>
      <Field
        label="Repositories"
        name="repos"
        hint="One a line: owner/name, owner/*, or the URL of a repository or a project."
      >
        {(props) => <textarea {...props} rows={3} defaultValue={configuredRepos(config, settings).join("\n")} />}
      </Field>
      <fieldset class="field">
        <legend>Days off</legend>
        {WEEKDAYS.map((name, index) => (
          <label key={name} class="check">
            <input
              type="checkbox"
              name="offDays"
              value={`${index + 1}`}
              defaultChecked={view.offDays.includes(index + 1)}
            />
            {name}
          </label>
        ))}
      </fieldset>
      <div class="fields wide">
        <Field label="Holidays" name="holidays" hint="Dates or ranges, such as 2026-12-25, 2026-12-28..2026-12-31">
          {(props) => <input {...props} defaultValue={view.holidays.join(", ")} />}
        </Field>
        <Field
          label="Size label pattern"
          name="sizeLabel"
          hint="A regular expression whose first group is the size. Empty reads the usual spellings."
        >
          {(props) => <input {...props} defaultValue={view.sizeLabel ?? ""} />}
        </Field>
        <Field
          label="Labels that mean dropped"
          name="dropLabels"
          hint="An issue closed with one is not done, such as wontfix, stale"
        >
          {(props) => <input {...props} defaultValue={view.dropLabels.join(", ")} />}
        </Field>
        <Field label="Milestones are" name="kind" hint="By length, one of up to 35 days is a sprint.">
          {(props) => <Select {...props} names={KIND_NAMES} chosen={view.kind} />}
        </Field>
      </div>
      <div class="fields">
        <Field label="Time zone" name="timeZone">
          {(props) => <input {...props} list="zones" defaultValue={view.timeZone} />}
        </Field>
        <Field label="Poll interval (s)" name="pollSeconds">
          {(props) => (
            <input {...props} inputMode="numeric" defaultValue={`${pollIntervalMs(config, settings) / 1000}`} />
          )}
        </Field>
        <Field label="Theme" name="theme">
          {(props) => <Select {...props} names={SCHEME_NAMES} chosen={settings.theme} />}
        </Field>
      </div>
      <datalist id="zones">
        {["UTC", ...Intl.supportedValuesOf("timeZone")].map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
    </>
  );
}

/** For a static site, where the browser calls GitHub itself. */
export function TokenFields(): VNode {
  const { config, settings } = useApp();
  const { token, remember } = settings;
  const value = token && token.apiUrl === config.apiUrl ? token.value : "";
  const unused = token && !value ? ` The token entered for ${token.apiUrl} is not used here; saving removes it.` : "";
  const hint = `For private repositories, projects and a higher rate limit. It is sent only to ${config.apiUrl}.${unused}`;
  const tokenField = useRef<HTMLInputElement>(null);
  // `defaultValue` would put the token in an attribute, and so in the page's HTML.
  useLayoutEffect(() => {
    (tokenField.current as HTMLInputElement).value = value;
  }, []);
  return (
    <>
      <Field label="Personal token" name="token" hint={hint}>
        {(props) => <input {...props} type="password" autocomplete="off" ref={tokenField} />}
      </Field>
      <div class="field">
        <label class="check">
          <input type="checkbox" name="remember" defaultChecked={remember} aria-describedby="remember-hint" />
          Remember on this device
        </label>
        <small id="remember-hint">
          Otherwise the token and private data are gone when you close the page. Warning: all of an owner's GitHub Pages
          sites share storage, so any page on {location.host} could read what is remembered.
        </small>
      </div>
    </>
  );
}
