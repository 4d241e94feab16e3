import type * as oauth from "oauth4webapi";
import { BurnlineError } from "../../shared/errors.js";
import { parseRecord } from "../base/json.js";
import { webUrlOf } from "./addresses.js";
import type { Attempt } from "./attempts.js";
import { explainRefusal, malformedCallback, noToken } from "./failures.js";
import type { Session } from "./session.js";
import type { Send } from "./viewer-client.js";

export interface ClientCredentials {
  readonly clientId: string;
  readonly clientSecret: string;
}

/** GitHub's side of the authorization code flow, with PKCE. */
export class OAuthApp {
  readonly #server: oauth.AuthorizationServer;

  constructor(
    private readonly credentials: ClientCredentials,
    private readonly apiUrl: string,
    private readonly send: Send,
  ) {
    const issuer = `${webUrlOf(apiUrl)}/login/oauth`;
    this.#server = { issuer, token_endpoint: `${issuer}/access_token` };
  }

  /** With `choosesAccount`, GitHub asks which account to use, where it would take the present one. */
  async authorizeUrl({ state, verifier }: Attempt, callbackUrl: string, choosesAccount: boolean): Promise<string> {
    const { calculatePKCECodeChallenge } = await import("oauth4webapi");
    const query = new URLSearchParams({
      client_id: this.credentials.clientId,
      redirect_uri: callbackUrl,
      state,
      code_challenge: await calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
      ...(choosesAccount && { prompt: "select_account" }),
    });
    return `${this.#server.issuer}/authorize?${query}`;
  }

  /** Trades the callback's code for a token. The refresh token is dropped: a session ends with its token. */
  async exchange(
    query: URLSearchParams,
    { state, verifier }: Attempt,
    callbackUrl: string,
  ): Promise<{ token: string; tokenMs: number }> {
    const library = await import("oauth4webapi");
    const [server, client] = [this.#server, { client_id: this.credentials.clientId }];
    const refusal = query.get("error");
    if (refusal) throw explainRefusal(refusal, callbackUrl);
    let callback: URLSearchParams;
    try {
      // Only github.com's `iss` is known in full, so any on the right host is taken.
      const issuer = query.get("iss") ?? "";
      const isOurs = URL.parse(issuer)?.origin === new URL(server.issuer).origin;
      callback = library.validateAuthResponse(isOurs ? { ...server, issuer } : server, client, query, state);
    } catch {
      throw malformedCallback();
    }
    if (!callback.get("code")) throw malformedCallback();

    try {
      const secret = library.ClientSecretPost(this.credentials.clientSecret);
      const reply = await library.authorizationCodeGrantRequest(
        server,
        client,
        secret,
        callback,
        callbackUrl,
        verifier,
        {
          [library.allowInsecureRequests]: this.apiUrl.startsWith("http:"),
          [library.customFetch]: async (url, { headers, body }) => {
            const { status, body: text } = await this.send(url, { method: "POST", headers, body: String(body) });
            // The library expects JSON, but a form is GitHub's default, should a proxy drop our Accept header.
            const fields = parseRecord(text) ?? Object.fromEntries(new URLSearchParams(text.trim()));
            // GitHub sends its errors with status 200, where the library expects none.
            if (typeof fields.error === "string") throw explainRefusal(fields.error, callbackUrl);
            return Response.json(fields, { status });
          },
        },
      );
      const { access_token, expires_in } = await library.processAuthorizationCodeResponse(server, client, reply);
      return { token: access_token, tokenMs: expires_in ? expires_in * 1000 : Number.POSITIVE_INFINITY };
    } catch (error) {
      // The library's errors hold the reply, which may hold a token.
      throw error instanceof BurnlineError ? error : noToken();
    }
  }

  async identify(token: string): Promise<Pick<Session, "userId" | "login">> {
    const reply = await this.send(`${this.apiUrl}/user`, { headers: { authorization: `Bearer ${token}` } });
    const { id, login } = (reply.status === 200 && parseRecord(reply.body)) || {};
    if (typeof id !== "number" || typeof login !== "string" || !login) throw noToken();
    return { userId: String(id), login };
  }

  /** Says whether the token is now dead. It never rejects. */
  async revoke(token: string): Promise<boolean> {
    const { clientId, clientSecret } = this.credentials;
    const reply = await this.send(`${this.apiUrl}/applications/${encodeURIComponent(clientId)}/token`, {
      method: "DELETE",
      headers: { authorization: `Basic ${btoa(`${clientId}:${clientSecret}`)}`, "content-type": "application/json" },
      body: JSON.stringify({ access_token: token }),
    }).catch(() => undefined);
    return reply?.status === 204 || reply?.status === 404;
  }
}
