import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { IMAGE_QUERY_KEYS } from "../../shared/export/image-options.js";
import { planSelector } from "../../shared/snapshot/plan-id.js";
import { Button, Checkbox, ToggleGroup } from "../components/inputs.js";
import { useStyles } from "../components/use-styles.js";
import { siteUrl } from "../data/request.js";
import { errorMessage } from "../format/error-message.js";
import { formatInstant } from "../format/instant.js";
import { changeAddress, without } from "../routing/route.js";
import { useApp } from "../state/app-context.js";
import styles from "../styles/share-links.css";
import { copyField } from "./clipboard.js";
import { imageQuery, linkedImage, type SharedView } from "./embed-codes.js";
import { linkApi, type ShareLink } from "./link-api.js";

const FORMS = { "chart.svg": "Chart", "badge.svg": "Badge", "chart.png": "PNG address" };

/** Makes, lists and revokes the links to this plan, and those to `current`. */
export function ShareLinks(shared: SharedView): VNode {
  const { config } = useApp();
  const [{ repo, milestone: target }] = shared.targets;
  const { milestone } = shared.report;
  const plan = String(planSelector(milestone));
  const api = linkApi(config, repo);
  const [follows, setFollows] = useState(target === "current");
  const [links, setLinks] = useState<ShareLink[]>([]);
  const [shownId, setShownId] = useState("");
  const [form, setForm] = useState<keyof typeof FORMS>("chart.svg");
  const [status, setStatus] = useState("");
  const isBusy = useRef(false);
  const field = useRef<HTMLTextAreaElement>(null);
  const toolbar = useRef<HTMLDivElement>(null);
  useStyles(styles);

  const load = async (): Promise<void> => setLinks((await Promise.all([plan, "current"].map(api.list))).flat());
  const fail = (error: unknown): void => setStatus(errorMessage(error));
  useEffect(() => void load().catch(fail), [repo, plan]);

  // A new link is last in the list, which can be below the dialog's edge.
  useEffect(() => void field.current?.parentElement?.scrollIntoView({ block: "nearest" }), [shownId]);

  /** The list is read again after a failure too, as someone else may have changed it. */
  async function change(work: () => Promise<string>): Promise<void> {
    if (isBusy.current) return;
    isBusy.current = true;
    const message = await work().catch(errorMessage);
    await load().catch(() => {});
    setStatus(message);
    isBusy.current = false;
  }

  const create = (): Promise<void> =>
    change(async () => {
      const link = await api.create(follows ? "current" : plan, imageQuery(config, shared));
      setLinks([...links, link]);
      setShownId(link.id);
      return "The link is made.";
    });

  const revoke = (link: ShareLink): Promise<void> =>
    change(async () => {
      await api.revoke(link);
      setLinks(links.filter(({ id }) => id !== link.id));
      // The button that had the focus is gone.
      toolbar.current?.querySelector<HTMLElement>(".primary")?.focus();
      return "Revoked. The link no longer works.";
    });

  async function copy(): Promise<void> {
    const copied = await copyField(field.current as HTMLTextAreaElement);
    setStatus(copied ? "Copied." : "The text is selected: copy it with the keyboard.");
  }

  function textOf({ url, plan: selector, query }: ShareLink): string {
    const address = String(url).replace(/chart\.svg$/, form);
    // The page that the image leads to has the same view, less the keys that only an image has.
    const keys = { ...Object.fromEntries(new URLSearchParams(query ?? "")), ...without(IMAGE_QUERY_KEYS) };
    const page = changeAddress(siteUrl(""), keys, `/${repo}/${selector}`);
    return form === "chart.png" ? address : linkedImage(form === "badge.svg" ? "status" : "chart", address, page);
  }

  const shown = links.find(({ id, url }) => id === shownId && url);
  return (
    <section class="share-links" aria-label="Share links">
      <h3>Share links</h3>
      <p>
        <strong>Anyone who holds a link sees that image</strong>, kept up to date and without signing in, until the link
        is revoked.
      </p>
      <div class="toolbar" ref={toolbar}>
        <Checkbox checked={follows} onChange={setFollows}>
          Follow the current {milestone.kind}
        </Checkbox>
        <Button primary onClick={create}>
          Make a share link
        </Button>
      </div>
      <ul>
        {links.map((link) => (
          <li key={link.id}>
            <div class="grow">
              {link.plan === "current" ? `The current ${milestone.kind}` : milestone.title}
              <small>{describe(link, shared.view.timeZone)}</small>
            </div>
            {link.url && (
              <Button aria-pressed={link === shown} onClick={() => setShownId(link === shown ? "" : link.id)}>
                Show
              </Button>
            )}
            <Button onClick={() => revoke(link)}>Revoke</Button>
            {link === shown && (
              <div class="field">
                <textarea ref={field} aria-label="Share link" readOnly rows={3} value={textOf(link)} />
                <div class="toolbar">
                  <ToggleGroup<typeof form> label="What to paste" options={FORMS} value={form} onChange={setForm} />
                  <Button onClick={copy}>{form === "chart.png" ? "Copy address" : "Copy Markdown"}</Button>
                </div>
              </div>
            )}
          </li>
        ))}
      </ul>
      <p role="status">{status}</p>
    </section>
  );
}

function describe({ query, madeBy, createdAt }: ShareLink, timeZone: string): string {
  const keys = [...new URLSearchParams(query ?? "")].map(([key, value]) => `${key}: ${value || "none"}`);
  return [
    `Made ${madeBy === "digest" ? "for a digest " : ""}on ${formatInstant(Date.parse(createdAt), timeZone)}`,
    ...(query === null ? ["it may show items that are hidden from you"] : keys),
  ].join(" · ");
}
