import { BurnlineError } from "../../shared/errors.js";
import { isRepoName } from "../../shared/github/repo-name.js";
import { parseMilestoneSelector } from "../../shared/load/milestones.js";
import type { Target } from "../data/source.js";
import { milestoneScreen } from "../milestone/screen.js";
import { loading } from "../parts/problem.js";
import type { Route } from "./route.js";
import type { App, Screen } from "./types.js";
import { list } from "./views.js";

/** Two addresses with the same key show the same data, so going from one to the other loads nothing. */
export const screenKey = ({ parts, query }: Route): string => `${parts} ${query.get("with")}`;

export function openScreen(app: App): Screen {
  const { parts } = app.route();
  let inner: Screen | undefined;
  let failure: unknown;
  let closed = false;

  function showOverview(): void {
    inner?.close();
    inner = undefined;
    import("../overview/screen.js")
      .then(({ overviewScreen }) => {
        if (!closed) inner = overviewScreen(app, parts?.[0]);
      })
      .catch((error) => {
        failure = error;
      })
      .then(app.redraw);
  }

  try {
    const [first] = app.repos;
    if (parts?.[1])
      inner = milestoneScreen(app, [...new Set([parts.join("/"), ...list(app, "with")])].map(readTarget) as [Target]);
    // The bare address leads with a chart. If the first repo has none to give, the overview says why.
    else if (!parts && first && isRepoName(first)) {
      inner = milestoneScreen(app, [readTarget(first)], app.repos[1] ? showOverview : undefined);
    } else showOverview();
  } catch (error) {
    failure = error;
  }

  return {
    draw() {
      if (failure) throw failure;
      return inner ? inner.draw() : loading();
    },
    pickers: () => inner?.pickers?.(),
    close() {
      closed = true;
      inner?.close();
    },
  };
}

function readTarget(path: string): Target {
  const [owner, name, milestone = "current", extra] = path.split("/");
  const repo = `${owner}/${name ?? ""}`;
  if (extra || !isRepoName(repo)) {
    const message = `"${path}" is not the address of a milestone. Write #/owner/repo/number.`;
    throw new BurnlineError("bad_address", message, { status: 400 });
  }
  return { repo, milestone: parseMilestoneSelector(milestone) };
}
