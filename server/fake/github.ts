import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text as readText } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { Accounts, type FakeApp, sameName, type TokenGrant } from "./accounts.js";
import { type BoardSettings, FakeBoard } from "./board.js";
import { CORS_HEADERS, exchange, type Outcome, PREFLIGHT, type Site } from "./exchange.js";
import { type Fault, Faults, faultReply } from "./faults.js";
import type { GraphqlEngine } from "./graphql.js";
import { createQuota, ENDLESS_QUOTA, type QuotaSettings } from "./quota.js";
import type { Recording } from "./recording.js";
import { failure, type Reply } from "./reply.js";
import { FakeRepo } from "./repo.js";

export { PLANTED } from "./shapes.js";

export interface FakeGitHubOptions {
  /** Stamps changes to repositories. Default `Date.now`. */
  readonly now?: () => number;
  /** Ends quota hours and tokens' lives. Default `Date.now`. */
  readonly wallClock?: () => number;
  /** Such as `/api/v3`. It is part of `url`. */
  readonly basePath?: string;
  /** The good tokens. With neither this nor `app`, any token is good and sees every repository. */
  readonly tokens?: Readonly<Record<string, TokenGrant>>;
  readonly app?: FakeApp;
  /** Owners that are users. The others are organisations. */
  readonly users?: readonly string[];
  /** Null switches limits and their headers off, as on Enterprise Server. The default never runs out. */
  readonly quota?: QuotaSettings | null;
  /** Without it, `/graphql` gives 404. */
  readonly graphql?: GraphqlEngine;
  /** GraphQL's own quota, in points by GitHub's formula. Default: as `quota`. */
  readonly graphqlQuota?: QuotaSettings;
  /** How many events back the feed reaches. Default 30,000. */
  readonly feedCap?: number;
  /** `"numbered"` pages issues as Enterprise Server does. Default `"cursor"`. */
  readonly issuePaging?: "cursor" | "numbered";
}

export interface LoggedRequest {
  readonly method: string;
  /** Path and query, with the base path. */
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  /** 0 until it is answered. */
  status: number;
  /** It counted against the quota. */
  charged: boolean;
}

export interface FakeGitHub {
  /** The value for `apiUrl`. */
  readonly url: string;
  /** The latest requests, oldest first; at least 5,000 are kept. Preflights are not among them. */
  readonly requests: LoggedRequest[];
  /** Counts since the start or `clearLog`. `points` is what GraphQL queries cost. */
  readonly totals: { requests: number; charged: number; points: number; peakConcurrency: number };
  /** Grants and revokes tokens. */
  readonly accounts: Accounts;
  /** A repository, to read or change. Default: the first. */
  repo(name?: string): FakeRepo;
  addRepo(recording: Recording): FakeRepo;
  /** Adds an empty project. Only GraphQL serves it. */
  addBoard(settings: BoardSettings): FakeBoard;
  /** A project, by `owner/5`. Default: the first. */
  board(name?: string): FakeBoard;
  /** Switches a fault on, and gives a function that ends it. */
  fail(fault: Fault): () => void;
  /** Ends all faults. Requests that hang stay hung. */
  heal(): void;
  /** Starts every caller's quota afresh. */
  setQuota(quota: QuotaSettings | null): void;
  clearLog(): void;
  close(): Promise<void>;
}

const LOG_LENGTH = 5000;

/** Serves recordings on loopback as GitHub's API would. The recordings themselves are never changed. */
export async function startFakeGitHub(
  recordings: readonly Recording[],
  options: FakeGitHubOptions = {},
): Promise<FakeGitHub> {
  const { now = Date.now, wallClock = Date.now, basePath = "", quota = ENDLESS_QUOTA } = options;
  const repos: FakeRepo[] = [];
  const boards: FakeBoard[] = [];
  const addRepo = (recording: Recording): FakeRepo => {
    // Ids must differ, or a Link would lead into another repository.
    const unused = Math.max(0, ...repos.map(({ id }) => id)) + 1;
    const wanted = recording.repo.id ?? unused;
    const id = repos.some((repo) => repo.id === wanted) ? unused : wanted;
    const repo = new FakeRepo({ ...recording, repo: { ...recording.repo, id } }, now);
    repos.push(repo);
    return repo;
  };
  for (const recording of recordings) addRepo(recording);

  const server = createServer({ keepAliveTimeout: 65_000 }, (request, response) => {
    serve(request, response).catch((error: unknown) => send(request, response, failure(500, String(error))));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const site: Site = {
    apiUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}${basePath}`,
    basePath,
    repos,
    boards,
    users: options.users ?? [],
    accounts: new Accounts(options.tokens, options.app, wallClock),
    feedCap: options.feedCap ?? 30_000,
    issuePaging: options.issuePaging ?? "cursor",
    allowanceOf: createQuota(quota, wallClock),
    graphql: options.graphql,
    graphqlAllowanceOf: createQuota(options.graphqlQuota ?? quota, wallClock),
  };
  const faults = new Faults();
  const requests: LoggedRequest[] = [];
  const totals = { requests: 0, charged: 0, points: 0, peakConcurrency: 0 };
  let inFlight = 0;

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = "GET", url = "/", headers } = request;
    if (method === "OPTIONS") return send(request, response, PREFLIGHT);
    const logged: LoggedRequest = { method, url, headers, status: 0, charged: false };
    if (requests.push(logged) > 2 * LOG_LENGTH) requests.splice(0, LOG_LENGTH);
    totals.requests++;
    totals.peakConcurrency = Math.max(totals.peakConcurrency, ++inFlight);
    response.once("close", () => inFlight--);

    const body = method === "POST" ? await readText(request) : void request.resume();
    const fault = faults.take(url);
    if (fault?.kind === "hang") return;
    if (fault?.kind === "reset") return void request.socket.resetAndDestroy();
    if (fault?.kind === "delay")
      await sleep(typeof fault.ms === "number" ? fault.ms : fault.ms(), undefined, { ref: false });
    // A 304 has no body to cut off.
    if (fault?.kind === "cut-off") request.headers = { ...headers, "if-none-match": undefined };
    const outcome: Outcome = (fault && faultReply(fault, wallClock())) ?? exchange(site, request, body);
    logged.status = outcome.status;
    logged.charged = outcome.charged ?? false;
    if (logged.charged) totals.charged++;
    totals.points += outcome.points ?? 0;
    send(request, response, outcome, fault?.kind === "cut-off");
  }

  return {
    url: site.apiUrl,
    requests,
    totals,
    accounts: site.accounts,
    addRepo,
    repo(name) {
      const repo = repos.find((each) => name === undefined || sameName(each.name, name));
      if (!repo) throw new Error(`The fake GitHub has no repository ${name ?? "at all"}.`);
      return repo;
    },
    addBoard(settings) {
      const board = new FakeBoard(settings, now);
      boards.push(board);
      return board;
    },
    board(name) {
      const board = boards.find((each) => name === undefined || sameName(each.name, name));
      if (!board) throw new Error(`The fake GitHub has no project ${name ?? "at all"}.`);
      return board;
    },
    fail: (fault) => faults.add(fault),
    heal: () => faults.clear(),
    setQuota(settings) {
      site.allowanceOf = createQuota(settings, wallClock);
    },
    clearLog() {
      requests.length = 0;
      Object.assign(totals, { requests: 0, charged: 0, points: 0, peakConcurrency: inFlight });
    },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

function send(
  request: IncomingMessage,
  response: ServerResponse,
  { status, headers, body }: Reply,
  cutOff = false,
): void {
  response.statusCode = status;
  const whole = typeof body === "string" ? body : (JSON.stringify(body) ?? "");
  const text = cutOff ? whole.slice(0, whole.length / 2) : whole;
  const gzip = text !== "" && /\bgzip\b/.test(request.headers["accept-encoding"] ?? "");
  const all = {
    ...CORS_HEADERS,
    ...(body !== undefined && { "content-type": "application/json; charset=utf-8" }),
    ...(gzip && { "content-encoding": "gzip" }),
    ...headers,
  };
  for (const [name, value] of Object.entries(all)) response.setHeader(name, value);
  response.end(gzip ? gzipSync(text, { level: 1 }) : text);
}
