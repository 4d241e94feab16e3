import type { VNode } from "preact";
import { webUrl } from "../format/web-url.js";
import { useRerender } from "../state/use-rerender.js";

/** Shared by all images, so that no later render requests a broken one again. */
const brokenSources = new Set<string>();

/** A decorative image. Without a `src`, or once that has failed to load, it renders `fallback`. */
export function Picture({ src, fallback }: { src: string | undefined; fallback?: VNode }): VNode | undefined {
  const rerender = useRerender();
  if (!src || brokenSources.has(src)) return fallback;
  const onError = (): void => {
    brokenSources.add(src);
    rerender();
  };
  return <img key={src} alt="" onError={onError} src={src} />;
}

/** A person's picture, over initials that show while it loads and if it fails. */
export function Avatar({ login, url }: { login: string | null; url: string | null | undefined }): VNode {
  const [first = "?", second] = login?.split(/[-_]+/) ?? [];
  const initials = second ? first.charAt(0) + second.slice(0, /^\d/.test(second) ? 2 : 1) : first.slice(0, 2);
  // GitHub scales an avatar down to the size in `s`.
  const thumbnail = url?.startsWith("data:image/") ? url : webUrl(url)?.replace(/\?v=\d+$/, "$&&s=96");
  return (
    <span class="avatar" role="img" aria-label={login ?? "Nobody"} title={login ?? undefined}>
      {initials}
      <Picture src={thumbnail} />
    </span>
  );
}
