import { viewToQuery } from "../../shared/view/resolve.js";
import { changeAddress } from "../app/route.js";
import { baseView } from "../app/views.js";
import { serverRoute } from "../data/server-source.js";
import type { Context } from "../milestone/context.js";
import type { Picture } from "./downloads.js";

export type EmbedCodes = Readonly<Record<string, { code: string; hint: string }>>;

const attribute = (name: string, value: string): string =>
  ` ${name}="${value.replace(/[&"<>]/g, (mark) => `&#${mark.charCodeAt(0)};`)}"`;

/** A bracket in an address would end a Markdown link early. */
const inMarkdown = (url: string): string => url.replaceAll("(", "%28").replaceAll(")", "%29");

/** Ways to show this view elsewhere, by name. A static site has no server to draw images, so it offers a frame. */
export function embedCodes({ app, view, report, targets }: Context, picture: Picture): EmbedCodes {
  const { type = "burndown", hideOffDays, hidden, zoom } = picture;
  const [{ repo, milestone }] = targets;
  // Others do not have this visitor's settings, so whatever differs from the config is spelled out.
  const query = viewToQuery(view, baseView({ config: app.config, settings: { ...app.settings, view: {} } }, repo));
  const page = changeAddress(location.href, Object.fromEntries(query), `/${repo}/${milestone}`);
  const link = { code: page, hint: "This view, with its toggles and filters." };

  if (!app.config.serverUrl || targets[1]) {
    const src = attribute("src", changeAddress(page, { wall: "1" }));
    const code = `<iframe${src}${attribute("title", report.milestone.title)} width="1100" height="640"></iframe>`;
    const hint = app.config.serverUrl ? "For a page on one of the server's allowedOrigins." : "For any web page.";
    return { Frame: { code, hint }, Link: link };
  }

  function image(file: string, parameters: URLSearchParams, text: string): EmbedCodes[string] {
    const url = serverRoute(app, `api/${repo}/${milestone}/${file}${parameters.size ? `?${parameters}` : ""}`);
    const hint = "Markdown. GitHub shows it only if it can reach this server without a password.";
    return { code: `[![${text}](${inMarkdown(url)})](${inMarkdown(page)})`, hint };
  }

  const attributes = [
    ["type", type],
    ["src", serverRoute(app, "")],
    ["repo", repo],
    ["milestone", `${milestone}`],
    // An empty view key stays: it clears what the config sets, such as the days off.
    ...query,
    ...Object.entries({ hideOffDays: hideOffDays ? "true" : "", hide: `${hidden}`, zoom: `${zoom ?? ""}` }).filter(
      ([, value]) => value,
    ),
  ];
  return {
    Image: image(
      "chart.svg",
      new URLSearchParams([...(type === "burndown" ? [] : [["type", type]]), ...query]),
      `${type} chart`,
    ),
    Badge: image("badge.svg", query, "milestone status"),
    Element: {
      code: [
        `<script type="module" crossorigin="use-credentials"${attribute("src", serverRoute(app, "element.js"))}></script>`,
        `<burnline-chart${attributes.map(([name = "", value = ""]) => attribute(name, value)).join("")}></burnline-chart>`,
      ].join("\n"),
      hint: "A live chart, for a page on one of the server's allowedOrigins.",
    },
    Link: link,
  };
}
