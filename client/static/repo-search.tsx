import type { TargetedSubmitEvent, VNode } from "preact";
import { Button } from "../components/inputs.js";
import { useStyles } from "../components/use-styles.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { useLazy } from "../state/use-lazy.js";
import styles from "../styles/finder.css";

export const PROMPT = "Repository, user, organisation, milestone or project URL";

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

const loadWelcome = async () => (await import("./welcome.js")).Welcome;

/** It loads on demand, as a chart's first view does not need it. */
export function FrontPage(): VNode | undefined {
  const Welcome = useLazy(true, loadWelcome, useApp().setError);
  return Welcome && <Welcome />;
}
