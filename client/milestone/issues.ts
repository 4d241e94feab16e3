import type { Issue } from "../../shared/report/types.js";
import { formatAmount, formatNumber } from "../../shared/report/wording.js";
import { h, type Markup } from "../dom/markup.js";
import { labelColors } from "../parts/label-colors.js";
import { avatar, webUrl } from "../parts/picture.js";
import type { Context } from "./context.js";

const FIRST_SHOWN = 8;

export const issueName = ({ targets }: Context, { repo, number }: Issue): string =>
  `${targets[1] ? repo.replace(/.*\//, "") : ""}#${number}`;

export const issueLink = (context: Context, issue: Issue): Markup =>
  h("a", { href: webUrl(issue.url) }, h("span.muted", {}, issueName(context, issue)), ` ${issue.title}`);

/** A titled card. Its list is cut short until more is asked for. */
export function listCard<Item>(
  { cap }: Context,
  title: string,
  items: readonly Item[],
  empty: string,
  row: (item: Item) => Markup,
): Markup {
  const [shown, more] = cap(title, items, FIRST_SHOWN);
  return h(
    "section.card",
    { "aria-label": title },
    h("h2", {}, title, h("span.muted", {}, items.length > 0 && ` ${formatNumber(items.length)}`)),
    items[0] ? h("ul", {}, shown.map(row)) : h("p.muted", {}, empty),
    more,
  );
}

export const issuesCard = (context: Context, title: string, issues: readonly Issue[], empty: string): Markup =>
  listCard(context, title, issues, empty, (issue) => issueRow(context, issue));

function issueRow(context: Context, issue: Issue): Markup {
  const { app, report } = context;
  const avatarOf = (login: string): Markup =>
    avatar(app, login, report.people.find((person) => person.login === login)?.avatarUrl);
  return h(
    "li",
    { key: issue.repo + issue.number },
    h(
      "div.grow",
      {},
      issueLink(context, issue),
      issue.labels.map((name) => labelChip(context, name)),
    ),
    h("span.avatars", {}, issue.assignees.map(avatarOf)),
    issue.size !== null && h("span.amount", { title: formatAmount(issue.size, "points") }, `${issue.size} pt`),
  );
}

function labelChip({ app, view, report }: Context, name: string): Markup {
  const { color, size = null } = report.labels.find((label) => label.name === name) ?? {};
  const chosen = view.label?.toLowerCase() === name.toLowerCase();
  const style = labelColors(color);
  const onclick = (): void => app.set({ label: chosen ? null : name }, true);
  return size === null && h("button.label", { key: name, style, onclick, "aria-pressed": `${chosen}` }, name);
}
