import { parseProjectName, shortProjectName } from "../../shared/github/project-name.js";
import type { Report } from "../../shared/report/types.js";
import { type PublicConfig, resolveRepoView } from "../../shared/view/public-config.js";
import { viewToQuery } from "../../shared/view/resolve.js";
import type { View } from "../../shared/view/view.js";
import { serverRoute } from "../data/server-source.js";
import type { Targets } from "../data/source.js";
import { changeAddress } from "../routing/route.js";
import type { ImageOptions } from "./downloads.js";

/** What the page is showing. */
export interface SharedView {
  readonly report: Report;
  readonly view: View;
  readonly targets: Targets;
  /** The main chart's type and options. */
  readonly chart: ImageOptions;
}

type EmbedCodes = Readonly<Record<string, { code: string; hint: string }>>;

const attribute = (name: string, value: string): string =>
  ` ${name}="${value.replace(/[&"<>]/g, (mark) => `&#${mark.charCodeAt(0)};`)}"`;

/** A bracket in an address would end a Markdown link early. */
const inMarkdown = (url: string): string => url.replaceAll("(", "%28").replaceAll(")", "%29");

/** Markdown for an image that leads to `page`. */
export const linkedImage = (text: string, url: string, page: string): string =>
  `[![${text}](${inMarkdown(url)})](${inMarkdown(page)})`;

/** Others do not have this visitor's settings, so whatever differs from the config is spelled out. */
const viewQuery = (config: PublicConfig, { view, targets }: SharedView): URLSearchParams =>
  viewToQuery(view, resolveRepoView(config, targets[0].repo, {}));

/** The query of the server's image of this view. */
export function imageQuery(config: PublicConfig, shared: SharedView): URLSearchParams {
  const { type = "burndown" } = shared.chart;
  return new URLSearchParams([...(type === "burndown" ? [] : [["type", type]]), ...viewQuery(config, shared)]);
}

/** Ways to show this view elsewhere, by name. A static site has no server to draw images, so it offers a frame. */
export function embedCodes(config: PublicConfig, shared: SharedView): EmbedCodes {
  const { report, targets, chart } = shared;
  const { type = "burndown", hideOffDays, hidden, zoom } = chart;
  const [{ repo, milestone }] = targets;
  const isProject = parseProjectName(repo);
  const query = viewQuery(config, shared);
  const page = changeAddress(location.href, Object.fromEntries(query), `/${repo}/${milestone}`);
  const link = { code: page, hint: "This view, with its toggles and filters." };

  if (!config.serverUrl || targets[1]) {
    const src = attribute("src", changeAddress(page, { wall: "1" }));
    const code = `<iframe${src}${attribute("title", report.milestone.title)} width="1100" height="640"></iframe>`;
    const hint = config.serverUrl ? "For a page on one of the server's allowedOrigins." : "For any web page.";
    return { Frame: { code, hint }, Link: link };
  }

  function image(file: string, parameters: URLSearchParams, text: string): EmbedCodes[string] {
    const url = serverRoute(config, `api/${repo}/${milestone}/${file}${parameters.size ? `?${parameters}` : ""}`);
    const otherwise = config.shareLinks ? " Otherwise, make a share link." : "";
    const hint = `Markdown. GitHub shows it only if it can reach this server without signing in.${otherwise}`;
    return { code: linkedImage(text, url, page), hint };
  }

  const attributes = [
    ["type", type],
    ["src", serverRoute(config, "")],
    isProject ? ["project", shortProjectName(repo)] : ["repo", repo],
    [isProject ? "iteration" : "milestone", `${milestone}`],
    // An empty view key stays: it clears what the config sets, such as the days off.
    ...query,
    ...Object.entries({ hideOffDays: hideOffDays ? "true" : "", hide: `${hidden}`, zoom: `${zoom ?? ""}` }).filter(
      ([, value]) => value,
    ),
  ];
  return {
    Image: image("chart.svg", imageQuery(config, shared), `${type} chart`),
    Badge: image("badge.svg", query, `${isProject ? "sprint" : "milestone"} status`),
    Element: {
      code: [
        `<script type="module" crossorigin="use-credentials"${attribute("src", serverRoute(config, "element.js"))}></script>`,
        `<burnline-chart${attributes.map(([name = "", value = ""]) => attribute(name, value)).join("")}></burnline-chart>`,
      ].join("\n"),
      hint: "A live chart, for a page on one of the server's allowedOrigins.",
    },
    Link: link,
  };
}
