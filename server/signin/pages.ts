// The two pages of sign-in. They stand alone, as the app needs /config.json, which needs a session.
import { createHash } from "node:crypto";
import type { BurnlineError } from "../../shared/errors.js";
import { escapeXml } from "../../shared/export/xml.js";
import type { Reply } from "../http/reply.js";

const STYLE = `
:root { color-scheme: light dark; }
body { margin: 0; background: light-dark(#f6f7f9, #0e1117); color: light-dark(#1b2330, #e7ebf1);
  font: 1rem/1.5 -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; }
main { max-width: 34rem; margin: 16vh auto; padding: 0 1rem; text-align: center; overflow-wrap: break-word; }
h1 { font-size: 1.375rem; font-weight: 600; }
a { display: inline-block; margin-top: 0.5rem; padding: 0.5em 1.1em; border-radius: 0.5em; text-decoration: none;
  background: #2160d4; color: #fff; font-weight: 500; }`;

/**
 * Only a script can read the address after its #, which names the plan. It then goes on to GitHub by itself, unless
 * the viewer signed out (client/app/account.tsx sets that key), it is in a frame, which GitHub refuses, or it is looping.
 * Where storage is blocked it cannot tell, and waits for a click.
 */
const SCRIPT = `
const link = document.querySelector("a");
const say = (text) => { document.querySelector("p").textContent = text; };
const now = performance.timeOrigin;
const tries = () => JSON.parse(sessionStorage.getItem("burnline-sign-ins") ?? "[]").filter((at) => now - at < 60000);
link.search = "?next=" + encodeURIComponent("/" + location.hash);
try {
  link.onclick = () => localStorage.removeItem("burnline-signed-out");
  if (top !== self) {
    link.target = "_blank";
    say("Sign in, then reload this page. Inside a page of another site, browsers withhold the sign-in: embed a share link there.");
  } else if (localStorage.getItem("burnline-signed-out")) {
    link.search += "&prompt=select_account";
    say("You have signed out of Burnline. You may still be signed in at GitHub.");
  } else if (tries().length >= 3) {
    say("Your session keeps ending. Allow cookies for this site, or ask whoever runs this server to check that all replicas share one secret.");
  } else {
    sessionStorage.setItem("burnline-sign-ins", JSON.stringify([...tries(), now]));
    location.replace(link.href);
  }
} catch {}
addEventListener("hashchange", () => location.reload());`;

const hashOf = (code: string): string => `'sha256-${createHash("sha256").update(code).digest("base64")}'`;

export class Pages {
  readonly #headers: Reply["headers"];

  constructor(allowedOrigins: readonly string[]) {
    const framing = ["'self'", ...allowedOrigins].join(" ");
    this.#headers = {
      "Content-Type": "text/html; charset=utf-8",
      "Cache-Control": "private, no-store",
      "Content-Security-Policy": `default-src 'none';script-src ${hashOf(SCRIPT)};style-src ${hashOf(STYLE)};img-src data:;base-uri 'none';frame-ancestors ${framing}`,
    };
  }

  signIn(): Reply {
    const text = "Burnline shows you the plans that your GitHub account can read.";
    const link = `<a href="login?next=/">Sign in with GitHub</a><script>${SCRIPT}</script>`;
    return this.#page(200, "Sign in to Burnline", text, link);
  }

  /** It never goes on by itself, so a sign-in that fails cannot loop. */
  failure({ status, message }: BurnlineError, next: string): Reply {
    const link = `<a href="login?${escapeXml(String(new URLSearchParams({ next: `./${next}` })))}">Try again</a>`;
    return this.#page(status, "You are not signed in", message, link);
  }

  #page(status: number, title: string, text: string, rest: string): Reply {
    const html = `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title><link rel="icon" href="data:,"><style>${STYLE}</style></head>
<body><main><h1>${title}</h1><p>${escapeXml(text)}</p>${rest}</main></body></html>`;
    return { status, headers: this.#headers, body: Buffer.from(html) };
  }
}
