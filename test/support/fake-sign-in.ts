import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import type { TokenGrant } from "../../server/fake/accounts.js";
import type { FakeGitHub } from "../../server/fake/github.js";

export const CLIENT = { clientId: "Iv23liMadeUp", clientSecret: "made-up-client-secret" };

interface User extends TokenGrant {
  /** Those of `repos` that only a base permission opens, which an installation's list omits. */
  readonly implicit?: readonly string[];
}

/**
 * A GitHub App's sign-in, in front of a fake GitHub: the web flow, revoking a token, and a user's installations.
 * Everything else is passed on. Its `url` is the value for `apiUrl`.
 */
export async function startFakeSignIn(github: FakeGitHub, users: Record<string, User>) {
  const inner = new URL(github.url);
  const basePath = inner.pathname.replace(/\/$/, "");
  const codes = new Map();
  const logins = new Map<string, string>();
  const fake = {
    url: "",
    origin: "",
    /** Every token, code and refresh token that was given out. */
    secrets: [] as string[],
    /** The calls that bore a user's token. */
    calls: [] as string[],
    /** The error that the next token request gets. */
    tokenError: undefined as string | undefined,
    /** Whether token replies are forms, whatever is asked for. */
    ignoresAccept: false,
    expiresIn: 28_800 as number | undefined,
    /** While it is set, calls with a user's token, and revocations, get this reply. */
    fault: undefined as { status: number; headers?: object; body?: string } | undefined,
    tokensOf: (login: string) => [...logins].filter(([, owner]) => owner === login).map(([token]) => token),
    setRights(login: string, user: User) {
      users[login] = user;
      for (const token of fake.tokensOf(login)) grant(token, login);
    },
    /** What a user does in GitHub's settings. */
    revokeApp(login: string) {
      for (const token of fake.tokensOf(login)) github.accounts.revoke(token);
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };

  const grant = (token, login) => github.accounts.grant(token, { login, repos: [], projects: [], ...users[login] });
  function secret(prefix: string) {
    fake.secrets.push(prefix + randomBytes(18).toString("hex"));
    return fake.secrets.at(-1);
  }

  function authorize(query: URLSearchParams, form: URLSearchParams | undefined) {
    if (query.get("client_id") !== CLIENT.clientId) return { status: 404 };
    if (query.get("code_challenge_method") !== "S256" || query.get("code_challenge")?.length !== 43)
      return { status: 400 };
    if (!form) {
      const buttons = [...Object.keys(users), "Cancel"].map(
        (name) => `<button name="as" value="${name}">${name}</button>`,
      );
      // As at GitHub, the form's address has no #, so the one that the browser brought is lost.
      const action = `/login/oauth/authorize?${String(query).replaceAll("&", "&amp;")}`;
      const body = `<!doctype html><title>Fake GitHub</title><form method="post" action="${action}">${buttons.join("")}</form>`;
      return { status: 200, headers: { "content-type": "text/html" }, body };
    }
    const login = form.get("as");
    const outcome = users[login] ? { code: secret("") } : { error: "access_denied" };
    codes.set(outcome.code, { login, query });
    const back = new URLSearchParams({ ...outcome, state: query.get("state"), iss: `${fake.origin}/login/oauth` });
    return { status: 302, headers: { location: `${query.get("redirect_uri")}?${back}` } };
  }

  function exchange(form: URLSearchParams) {
    const { login, query } = codes.get(form.get("code")) ?? {};
    codes.delete(form.get("code"));
    const challenge = createHash("sha256")
      .update(form.get("code_verifier") ?? "")
      .digest("base64url");
    const error =
      fake.tokenError ||
      ((form.get("client_id") !== CLIENT.clientId || form.get("client_secret") !== CLIENT.clientSecret) &&
        "incorrect_client_credentials") ||
      (query?.get("code_challenge") !== challenge && "bad_verification_code") ||
      (query.get("redirect_uri") !== form.get("redirect_uri") && "redirect_uri_mismatch");
    fake.tokenError = undefined;
    if (error) return { error, error_description: "Words of GitHub's own." };
    const token = secret("ghu_");
    logins.set(token, login);
    grant(token, login);
    const expiry = fake.expiresIn && { expires_in: String(fake.expiresIn), refresh_token: secret("ghr_") };
    return { access_token: token, token_type: "bearer", scope: "", ...expiry };
  }

  /** The app is installed for `acme` alone. */
  async function installations(url: URL, authorization: string, user: User) {
    const get = (path) => fetch(github.url + path, { headers: { authorization } });
    if (!(await get("/user")).ok) return { status: 401 };
    if (url.pathname.endsWith("/installations")) {
      return json({ total_count: 1, installations: [{ id: 7, account: { login: "Acme" } }] });
    }
    const names = (user.repos ?? []).filter((name) => !user.implicit?.includes(name));
    const [page, size] = [Number(url.searchParams.get("page") ?? 1), Number(url.searchParams.get("per_page") ?? 30)];
    const last = Math.ceil(names.length / size);
    const link = (to, relation) => `<${fake.origin}${url.pathname}?per_page=${size}&page=${to}>; rel="${relation}"`;
    const repositories = names.slice((page - 1) * size, page * size).map((name) => ({ full_name: name }));
    const headers = page < last ? { link: `${link(page + 1, "next")}, ${link(last, "last")}` } : {};
    return json({ total_count: names.length, repositories }, headers);
  }

  async function passOn({ method, url, headers: { host, connection, "content-length": length, ...headers } }, body) {
    const reply = await fetch(inner.origin + url, { method, headers, body: body || undefined, redirect: "manual" });
    const ours = (value: string) => value.replaceAll(inner.origin, fake.origin);
    const kept = [...reply.headers].filter(([name]) => !/^(content-(encoding|length)|transfer-encoding)$/.test(name));
    const rewritten = Object.fromEntries(kept.map(([name, value]) => [name, ours(value)]));
    return { status: reply.status, headers: rewritten, body: ours(await reply.text()) };
  }

  function answer(request, body: string) {
    const { method, headers } = request;
    const url = new URL(request.url, fake.origin);
    const form = method === "POST" ? new URLSearchParams(body) : undefined;
    if (url.pathname === "/login/oauth/authorize") return authorize(url.searchParams, form);
    if (url.pathname === "/login/oauth/access_token" && form) {
      const reply = exchange(form);
      const asJson = headers.accept?.includes("json") && !fake.ignoresAccept;
      return asJson ? json(reply) : { status: 200, body: String(new URLSearchParams(reply)) };
    }
    if (method === "DELETE" && url.pathname === `${basePath}/applications/${CLIENT.clientId}/token`) {
      if (fake.fault) return fake.fault;
      if (headers.authorization !== `Basic ${btoa(`${CLIENT.clientId}:${CLIENT.clientSecret}`)}`)
        return { status: 401 };
      github.accounts.revoke(JSON.parse(body).access_token);
      return { status: 204 };
    }
    const login = logins.get(headers.authorization?.replace("Bearer ", ""));
    if (login) fake.calls.push(url.pathname.slice(basePath.length));
    if (login && fake.fault) return fake.fault;
    if (login && url.pathname.startsWith(`${basePath}/user/installations`)) {
      return installations(url, headers.authorization, users[login]);
    }
    return passOn(request, body);
  }

  const server = createServer(async (request, response) => {
    try {
      const { status, headers, body } = await answer(request, await text(request));
      response.writeHead(status, headers).end(body);
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  fake.origin = `http://127.0.0.1:${server.address().port}`;
  fake.url = fake.origin + basePath;
  return fake;
}

const json = (value, headers = {}) => ({
  status: 200,
  headers: { "content-type": "application/json", ...headers },
  body: JSON.stringify(value),
});

/** The pairs of a reply's `Set-Cookie` headers that set a value, as a `Cookie` header. */
export const cookiesOf = (setCookies: readonly string[] = []) =>
  setCookies
    .map((each) => each.split(";")[0])
    .filter((pair) => !pair.endsWith("="))
    .join("; ");

/** Goes to GitHub and authorises there, as a browser would. Gives the callback's address, and the cookie for it. */
export async function authorizeAs(login: string, baseUrl: string, next = "/", headers = {}) {
  const begun = await fetch(`${baseUrl}/auth/login?${new URLSearchParams({ next })}`, { redirect: "manual", headers });
  const body = new URLSearchParams({ as: login });
  const authorized = await fetch(begun.headers.get("location"), { method: "POST", body, redirect: "manual" });
  const setCookies = begun.headers.getSetCookie();
  return { callback: authorized.headers.get("location"), cookie: cookiesOf(setCookies), setCookies };
}

/** Gives the headers of a signed-in request. */
export async function signInAs(login: string, baseUrl: string) {
  const { callback, cookie } = await authorizeAs(login, baseUrl);
  const reply = await fetch(callback, { headers: { cookie }, redirect: "manual" });
  if (reply.status !== 302) throw new Error(`Signing in gave ${reply.status}: ${await reply.text()}`);
  return { cookie: cookiesOf(reply.headers.getSetCookie()) };
}
