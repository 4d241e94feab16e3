import type { Person } from "../../shared/report/types.js";
import { wholePercent } from "../../shared/report/wording.js";
import { NOBODY } from "../../shared/view/view.js";
import { h, type Markup } from "../dom/markup.js";
import { avatar, webUrl } from "../parts/picture.js";
import { meter } from "../parts/status.js";
import type { Context } from "./context.js";
import { issueName, listCard } from "./issues.js";

const FIRST_ISSUES_SHOWN = 7;

export const peopleCard = (context: Context): Markup =>
  listCard(context, "People", context.report.people, "Nobody has any work here.", (person) => row(context, person));

function row(context: Context, { login, avatarUrl, open, closed, percent }: Person): Markup {
  const { app, view, report, cap } = context;
  const key = login ?? NOBODY;
  const chosen = view.assignee?.toLowerCase() === key.toLowerCase();
  const theirs = report.upcoming.filter(({ assignees }) => (login ? assignees.includes(login) : !assignees[0]));
  const [shown, more] = cap(`@${key}`, theirs, FIRST_ISSUES_SHOWN);
  const onclick = (): void => app.set({ assignee: chosen ? null : key }, true);

  return h(
    "li.person",
    { key },
    avatar(app, login, avatarUrl),
    h(
      "div.grow",
      {},
      h("button.name", { onclick, "aria-pressed": `${chosen}` }, login ?? "Unassigned"),
      " ",
      h("span.muted", {}, `${open} open, ${closed} closed`),
      h(
        "div.theirs",
        {},
        shown.map((issue) =>
          h("a", { key: issue.url, href: webUrl(issue.url), title: issue.title }, issueName(context, issue)),
        ),
        more,
      ),
    ),
    meter(percent),
    h("span.amount", {}, `${wholePercent(percent, open)}%`),
  );
}
