import { BurnlineError } from "../../shared/errors.js";

const ADMIN = "Whoever runs this server";

/** By GitHub's error code, the status and what to do. GitHub's own words are never shown: anyone can put them in a URL. */
const ADVICE = new Map<string, readonly [status: number, advice: string]>(
  Object.entries({
    access_denied: [
      403,
      "You did not authorise the app at GitHub, so Burnline cannot tell what you may see. Try again, and choose Authorize.",
    ],
    application_suspended: [
      502,
      `GitHub has suspended the app that Burnline signs in with. ${ADMIN} must ask GitHub's support, or register another.`,
    ],
    bad_verification_code: [400, "GitHub says that the sign-in code has expired or was already used. Try again."],
    incorrect_client_credentials: [
      502,
      `GitHub rejected this server's client ID or client secret. ${ADMIN} must copy them from the GitHub App's settings to access.github, or to BURNLINE_CLIENT_ID and BURNLINE_CLIENT_SECRET.`,
    ],
    unverified_user_email: [
      403,
      "Your GitHub account has no verified primary e-mail address. Verify it in GitHub's settings, under Emails, then try again.",
    ],
  } as const),
);

const failed = (status: number, message: string): BurnlineError =>
  new BurnlineError("sign_in_failed", message, { status });

export function explainRefusal(code: string, callbackUrl: string): BurnlineError {
  if (code === "redirect_uri_mismatch") {
    const fix = `${ADMIN} must add ${callbackUrl} as a callback URL in the GitHub App's settings, or set publicUrl if that address is wrong.`;
    return failed(502, `GitHub does not know this server's callback URL. ${fix}`);
  }
  const other = `GitHub refused the sign-in. Try again. If it lasts, ask whoever runs this server to check the GitHub App's settings.`;
  return failed(...(ADVICE.get(code) ?? [400, other]));
}

export const unknownAttempt = (): BurnlineError =>
  failed(
    400,
    "This sign-in was not begun in this browser, took over ten minutes, or was already used. Try again. If it lasts, allow cookies for this site, and ask whoever runs this server to check publicUrl, and that all replicas share one secret.",
  );

export const malformedCallback = (): BurnlineError =>
  failed(400, "This address is not one that GitHub sends after a sign-in. Try again.");

export const noToken = (): BurnlineError =>
  failed(
    502,
    "GitHub did not complete the sign-in. Try again shortly. If it lasts, ask whoever runs this server to check apiUrl and the client ID.",
  );
