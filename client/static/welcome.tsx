import type { VNode } from "preact";
import { useStyles } from "../components/use-styles.js";
import styles from "../styles/welcome.css";
import { PROMPT, RepoSearch } from "./repo-search.js";

/** What a static site opens on when its config names no repo. */
export function Welcome(): VNode {
  useStyles(styles);
  return (
    <section class="welcome">
      <h1 class="verdict">When will it ship?</h1>
      <p class="advice">The true burndown of a GitHub milestone, and the date by which it is likely to be done.</p>
      <RepoSearch primary />
      <p class="muted">{`${PROMPT}. Private repositories and projects need a token, under Settings.`}</p>
    </section>
  );
}
