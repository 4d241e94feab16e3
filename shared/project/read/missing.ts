import { idOf, type KnownItem, placeOf } from "../state.js";
import type { ProjectReader } from "./reader.js";
import type { SeenItem } from "./trim.js";

/** Issues are rarely deleted in bulk. If this many vanish at once, the token may have lost sight of them. */
const MASS_LOSS = 4;
/** Access is by repo, so an issue that stays missing this long, while others of its repo can be read, was deleted. */
const DELETED_AFTER_SECONDS = 60 * 60;

/** `removed` is off the board, with its issue still there. `unread` is for a later read to settle. */
export type Fate = "removed" | "deleted" | "hidden" | "unread";

const hasIssue = ({ contentId, kind }: KnownItem): boolean => contentId !== null && kind !== "draft";

/**
 * Why GitHub does not find these items. It gives the same answer for one that was removed, one whose issue was
 * deleted and one that the token can no longer see, so their issues and repos are asked for as well.
 * `visible` are the items that this read did see, and `wasEdited` whether the project's timestamp moved.
 * `now` is in epoch seconds. Gives the fates by item id.
 */
export async function explainMissing(
  missing: readonly KnownItem[],
  visible: readonly SeenItem[],
  { wasEdited, now }: { wasEdited: boolean; now: number },
  reader: ProjectReader,
): Promise<Map<string, Fate>> {
  const contents = await reader.contents(missing.filter(hasIssue).map(({ contentId }) => contentId as string));
  const contentOf = (item: KnownItem) => (hasIssue(item) ? contents.get(item.contentId as string) : "absent");
  const vanished = missing.filter(
    (item) => contentOf(item) === "absent" && item.kind !== "draft" && item.hidden !== "unlisted",
  );
  const repos = new Map(visible.map(({ content }) => [content?.facts.repo, true]));
  const isMassLoss = vanished.length >= MASS_LOSS && (!wasEdited || vanished.length > visible.length);
  // Issues and pull requests each have a permission of their own.
  const readable = new Set(visible.map(({ content }) => `${content?.facts.kind} ${content?.facts.repo}`));
  const isLongGone = ({ kind, vanished }: KnownItem): boolean =>
    vanished !== undefined && now - vanished.at >= DELETED_AFTER_SECONDS && readable.has(`${kind} ${vanished.repo}`);

  async function fateOf(item: KnownItem): Promise<Fate> {
    const content = contentOf(item);
    if (content !== "absent") return content === true ? "removed" : "unread";
    // Whoever sees a board sees its drafts.
    if (item.kind === "draft" || isLongGone(item)) return "deleted";
    if (isMassLoss || item.hidden === "unlisted") return "hidden";
    if (item.repo === null) return placeOf(item) === "removed" ? "hidden" : "removed";
    // A token can see a repo and not its issues.
    if (!repos.has(item.repo) && vanished.length >= MASS_LOSS) return "hidden";
    if (!repos.has(item.repo)) repos.set(item.repo, await reader.canSeeRepo(item.repo));
    return repos.get(item.repo) ? "deleted" : "hidden";
  }

  const fates = new Map<string, Fate>();
  for (const item of missing) fates.set(idOf(item), await fateOf(item));
  return fates;
}
