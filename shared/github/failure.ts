import { BurnlineError } from "../errors.js";
import { spellMinute } from "../words.js";
import type { FetchReply } from "./fetch.js";

/** GitHub asks for at least a minute's wait after a limit that names no time. */
const DEFAULT_WAIT_MS = 60_000;

/** GitHub does not say how long a lockout lasts, and further tries prolong it. */
const LOCKOUT_WAIT_MS = 5 * 60_000;

export interface FailedCall {
  /** What was asked for, in words that fit a message: usually `owner/name`. */
  readonly subject: string;
  readonly status: number;
  readonly headers: FetchReply["headers"];
  readonly body: string;
  readonly now: number;
}

/** 403s that no permission mends, by the words in GitHub's message. */
const POLICIES: readonly (readonly [RegExp, string])[] = [
  [/allow ?list/i, "its owner has an IP allow list. Have this address added to it."],
  [/lifetime/i, "its owner limits a token's lifetime. Make a token that expires sooner."],
  [
    /forbids access|access restrictions/i,
    "its owner forbids this kind of token. Use a kind that it allows, or an App.",
  ],
  [/suspended/i, "the App's installation or the account is suspended. Ask its owner."],
];

/** Says what a failed reply means. GitHub's own words are only searched, never repeated: they could hold a secret. */
export function explainFailure({ subject, status, headers, body, now }: FailedCall): BurnlineError {
  const gone = (code: string, message: string, answer: number): BurnlineError =>
    new BurnlineError(code, message, { status: answer, accessGone: true });
  const waitMs = Number(headers.get("retry-after")) * 1000;
  const usedUp = headers.get("x-ratelimit-remaining") === "0";

  if (status === 429 || (status === 403 && (usedUp || waitMs > 0 || /rate limit|abuse detection/i.test(body)))) {
    const reset = usedUp ? Number(headers.get("x-ratelimit-reset")) * 1000 : 0;
    return rateLimited(waitMs > 0 ? now + waitMs : reset > 0 ? reset : now + DEFAULT_WAIT_MS);
  }
  if (status === 401) {
    return gone("bad_credentials", "GitHub rejected the token: it is wrong, expired or revoked. Set a new one.", 502);
  }
  if (status === 403 && headers.get("x-github-sso")) {
    return gone("sso_required", `${subject} is behind single sign-on. Authorise the token for its organisation.`, 403);
  }
  if (status === 451 || (status === 403 && /access blocked/i.test(body))) {
    return gone("blocked", `GitHub has blocked access to ${subject}. Ask its owner.`, 403);
  }
  if (status === 403 && /login attempts/i.test(body)) {
    const message =
      "GitHub has locked this address or account out for a while, after too many failed logins. Find what is using a bad token, and wait.";
    return new BurnlineError("locked_out", message, { status: 503, temporary: true, retryAt: now + LOCKOUT_WAIT_MS });
  }
  const policy = status === 403 && POLICIES.find(([pattern]) => pattern.test(body));
  if (policy) return gone("forbidden_by_policy", `GitHub refuses access to ${subject}: ${policy[1]}`, 403);
  if (status === 407) return proxyRefused();
  if (status === 403) {
    const needed = /^[\w=,; ]{1,99}$/.exec(headers.get("x-accepted-github-permissions") ?? "")?.[0] ?? "Issues: read";
    return gone("missing_permission", `The token may not read ${subject}. Give it the permission ${needed}.`, 403);
  }
  if (status === 404) {
    const fix = "Check the spelling; a private repository needs a token that can read it.";
    return gone("not_found", `GitHub cannot find ${subject}. ${fix}`, 404);
  }
  if (status === 410) {
    return /disabled/i.test(body)
      ? issuesDisabled(subject)
      : gone("gone", `GitHub no longer has this part of ${subject}: it was deleted. Check the number.`, 410);
  }
  if (status === 400 || status === 422) {
    const message = `GitHub refused a request about ${subject} (status ${status}). Check its parameters and apiUrl.`;
    return new BurnlineError("refused", message, { status: 422 });
  }
  return new BurnlineError("github_down", `GitHub answered with status ${status}. Try again shortly.`, {
    status: 502,
    temporary: true,
    retryAt: waitMs > 0 ? now + waitMs : undefined,
  });
}

export function rateLimited(retryAt: number): BurnlineError {
  const message = `GitHub's rate limit is used up until ${spellMinute(retryAt)}. Wait until then, or use a token with calls to spare.`;
  return new BurnlineError("rate_limited", message, { status: 503, temporary: true, retryAt });
}

export function issuesDisabled(repo: string): BurnlineError {
  const message = `Issues are switched off in ${repo}. Switch them on in its settings, under Features, or chart its pull requests with pullRequests.`;
  return new BurnlineError("issues_disabled", message, { status: 410, accessGone: true });
}

export function malformedReply(subject: string): BurnlineError {
  const message = `The reply about ${subject} is not what GitHub's API sends. Try again shortly, and check apiUrl.`;
  return new BurnlineError("malformed_reply", message, { status: 502, temporary: true });
}

export function proxyRefused(): BurnlineError {
  const message = "The HTTP proxy asks for a login (status 407). Check the user and password in HTTPS_PROXY.";
  return new BurnlineError("proxy_login", message, { status: 502, temporary: true });
}

export function unreachable(): BurnlineError {
  const message = "GitHub could not be reached. Check the network and apiUrl, and try again.";
  return new BurnlineError("unreachable", message, { status: 502, temporary: true });
}
