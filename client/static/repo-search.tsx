import type { TargetedSubmitEvent, VNode } from "preact";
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
    import("./addresses.js")
      .then(({ pathOfTyped }) => {
        const href = link(pathOfTyped(typed));
        setError(undefined);
        form.reset();
        location.assign(href);
      })
      .catch(setError);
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
