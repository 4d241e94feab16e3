import type { MilestoneSummary } from "../../shared/snapshot/types.js";
import type { App } from "../app/types.js";
import type { Reading, Source, Target } from "../data/source.js";
import { h, type Markup } from "../dom/markup.js";
import type { InputEvent } from "../parts/inputs.js";
import { byUrgency } from "../parts/milestone-order.js";

/** Stands in while the next milestone loads, so that the picker stays, and with it the keyboard's focus. */
const lastLists = new WeakMap<Source, { repo: string; milestones: readonly MilestoneSummary[] }>();

export function pickers(app: App, { repo, milestone }: Target, reading: Reading): Markup {
  const last = lastLists.get(app.source);
  const { snapshot, error, milestones = last?.repo === repo ? last.milestones : [] } = reading;
  lastLists.set(app.source, { repo, milestones });
  const named = app.repos.filter((name) => !name.endsWith("*"));
  const listed = named.find((name) => name.toLowerCase() === repo.toLowerCase());
  const known = milestones[0] || !snapshot ? milestones : [snapshot.milestone];
  const option = (value: string | number, text: string): Markup => h("option", { key: value, value }, text);

  function picker(name: string, value: string | number, prefix: string, options: Markup): Markup {
    const onchange = ({ target }: InputEvent): void => location.assign(app.link(prefix + target.value));
    return h("select", { "aria-label": name, value, onchange }, options);
  }

  function group(label: string): Markup {
    const members = known.filter(({ state }) => state === label.toLowerCase()).sort(byUrgency);
    const options = members.map(({ number, title }) => option(number, title));
    return members[0] && h("optgroup", { key: label, label }, options);
  }

  const repos = (listed ? named : [repo, ...named]).map((name) => option(name, name));
  const chosen = known.find(({ number }) => number === (snapshot?.milestone.number ?? milestone));
  return [
    picker("Repository", listed ?? repo, "/", repos),
    known[0] &&
      picker("Milestone", chosen?.number ?? "current", `/${repo}/`, [
        !chosen && h("option", { value: "current", hidden: true }, error ? "Choose a milestone" : "Current"),
        group("Open"),
        group("Closed"),
      ]),
  ];
}
