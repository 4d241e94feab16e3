import { BurnlineError } from "../../shared/errors.js";
import { parseRepoAddress } from "../../shared/github/repo-name.js";
import type { App } from "../app/types.js";
import { adoptStyles } from "../dom/adopt-styles.js";
import { h, type Markup } from "../dom/markup.js";
import styles from "../styles/finder.css";

const PROMPT = "Repository, user, organisation or milestone URL";

/** The box into which a static site's visitor types or pastes what to look at. `alone` makes a front page of it. */
export function finder(app: App, alone: boolean): Markup {
  adoptStyles(styles);

  async function go(form: HTMLFormElement): Promise<void> {
    const typed = `${new FormData(form).get("address")}`;
    const address = parseRepoAddress(typed);
    if (!address) {
      const message = `"${typed}" is not a GitHub address. Type owner/repo, or paste its URL.`;
      throw new BurnlineError("bad_address", message, { status: 400 });
    }
    form.reset();
    location.assign(app.link(`/${[address.owner, address.name, address.milestone].filter(Boolean).join("/")}`));
  }

  function onsubmit(event: SubmitEvent & { target: HTMLFormElement }): void {
    event.preventDefault();
    app.attempt(() => go(event.target));
  }

  const field = { name: "address", placeholder: "owner/repo or GitHub URL", required: true, autocapitalize: "off" };
  const form = h(
    "form.finder",
    { onsubmit },
    h("input", { ...field, "aria-label": PROMPT }),
    h(alone ? "button.button.primary" : "button.button", {}, "Open"),
  );
  if (!alone) return form;
  return h(
    "section.welcome",
    {},
    h("h1.verdict", {}, "When will it ship?"),
    h("p.advice", {}, "The true burndown of a GitHub milestone, and the date by which it is likely to be done."),
    form,
    h("p.muted", {}, `${PROMPT}. Private repositories need a token, under Settings.`),
  );
}
