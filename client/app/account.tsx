import type { VNode } from "preact";
import { BurnlineError } from "../../shared/errors.js";
import { Button } from "../components/inputs.js";
import { useStyles } from "../components/use-styles.js";
import { errorFromReply, siteUrl } from "../data/request.js";
import { useApp } from "../state/app-context.js";
import css from "../styles/account.css";

/** While it is set, the server's sign-in page waits for a click. Else GitHub would sign every open tab in again at once. */
const SIGNED_OUT = "burnline-signed-out";

function setSignedOut(isSignedOut: boolean): void {
  try {
    if (isSignedOut) localStorage.setItem(SIGNED_OUT, "true");
    else localStorage.removeItem(SIGNED_OUT);
  } catch {
    // Without storage, that page always waits.
  }
}

setSignedOut(false);

async function signOut(): Promise<void> {
  setSignedOut(true);
  const reply = await fetch(siteUrl("auth/logout"), { method: "POST" }).catch(() => undefined);
  if (reply?.ok) return location.replace(siteUrl("auth/login") + location.hash);
  setSignedOut(false);
  if (reply) throw await errorFromReply(reply);
  const message = "You are still signed in, as the server could not be reached. Try again.";
  throw new BurnlineError("unreachable", message, { status: 502 });
}

/** Who is signed in, and the way out. */
export function Account(): VNode {
  const { config, setError } = useApp();
  useStyles(css);
  return (
    <>
      <span class="account">
        <span class="unseen">Signed in as </span>
        {config.login}
      </span>
      <Button onClick={() => signOut().catch(setError)}>Sign out</Button>
    </>
  );
}
