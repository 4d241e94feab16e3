import type { TargetedSubmitEvent, VNode } from "preact";
import { BurnlineError } from "../../shared/errors.js";
import { parseProjectAddress } from "../../shared/github/project-address.js";
import { spellProjectName } from "../../shared/github/project-name.js";
import { parseRepoAddress } from "../../shared/github/repo-name.js";
import { Button } from "../components/inputs.js";
import { useStyles } from "../components/use-styles.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import styles from "../styles/finder.css";

const PROMPT = "Repository, user, organisation, milestone or project URL";

/** The box into which a static site's visitor types or pastes what to look at. */
export function RepoSearch({ primary }: { primary?: boolean }): VNode {
  const { setError } = useApp();
  const { link } = useRouter();
  useStyles(styles);

  function onSubmit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    const typed = `${new FormData(form).get("address")}`;
    const project = parseProjectAddress(typed);
    const repo = parseRepoAddress(typed);
    const parts = project ? [spellProjectName(project), "current"] : repo && [repo.owner, repo.name, repo.milestone];
    if (!parts) {
      const message = `"${typed}" is not a GitHub address. Type owner/repo, or paste its URL.`;
      setError(new BurnlineError("bad_address", message, { status: 400 }));
      return;
    }
    setError(undefined);
    form.reset();
    location.assign(link(`/${parts.filter(Boolean).join("/")}`));
  }

  return (
    <form class="finder" onSubmit={onSubmit}>
      <input name="address" placeholder="owner/repo or GitHub URL" required autocapitalize="off" aria-label={PROMPT} />
      <Button type="submit" primary={primary}>
        Open
      </Button>
    </form>
  );
}

/** What a static site opens on when its config names no repo. */
export function FrontPage(): VNode {
  return (
    <section class="welcome">
      <h1 class="verdict">When will it ship?</h1>
      <p class="advice">The true burndown of a GitHub milestone, and the date by which it is likely to be done.</p>
      <RepoSearch primary />
      <p class="muted">{`${PROMPT}. Private repositories and projects need a token, under Settings.`}</p>
    </section>
  );
}
