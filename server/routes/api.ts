import { parseMilestoneSelector } from "../../shared/load/milestones.js";
import type { AllowedRepo } from "../access/allowlist.js";
import { COST } from "../access/budget.js";
import { isPassing } from "../cache/flights.js";
import type { Outcome, Scope } from "../cache/freshness.js";
import { viewFor } from "../config/config.js";
import type { Exchange } from "../http/exchange.js";
import { FILES, readFormat } from "../repos/formats.js";
import type { Order, Rendering } from "../repos/renderings.js";
import type { Toll } from "../repos/served-repo.js";
import type { Services } from "../services.js";
import { lazily, NOT_SERVED, type Route, type Router } from "./route.js";

const PATH = /^\/api\/([^/]+\/[^/]+)\/(?:(milestones\.json|live)|([^/]+)\/([^/]+))$/;
/** A stream opens after this long even if the repo's first read has not ended. */
const FIRST_READ_MS = 1000;

export const apiRouter: Router = (services, path, search) => {
  const [, asked = "", ofRepo, milestone = "", file = ""] = PATH.exec(path) ?? [];
  if (!ofRepo && !FILES.includes(file)) return undefined;
  const repo = services.allowlist.find(asked);
  if (!repo) return NOT_SERVED;
  const { config } = services.context;
  const scope = services.context.scopeOf(repo.name);
  if (ofRepo === "live") return liveRoute(services, repo, scope);
  return fileRoute(services, repo, scope, () => {
    if (ofRepo) return { key: scope.key + ofRepo };
    const selector = parseMilestoneSelector(milestone);
    const format = readFormat(file, new URLSearchParams(search), viewFor(config, repo.name), config.theme);
    return { key: `${scope.key}${selector}/${file}?${format.variant}`, of: { selector, format } };
  });
};

function fileRoute(services: Services, repo: AllowedRepo, scope: Scope, readOrder: () => Order): Route {
  const { repos, renderings } = services;
  const order = lazily(readOrder);

  const send = (exchange: Exchange, rendering: Rendering, outcome: Outcome): undefined =>
    exchange.sendData(rendering, outcome, () => {
      const headers = exchange.headers(rendering.body.type.startsWith("image/") ? "image" : "data");
      const fileName = `${repo.name.replace("/", "-")}-${rendering.milestone}.csv`;
      if (order().of?.format.file === "report.csv")
        headers["Content-Disposition"] = `attachment; filename="${fileName}"`;
      return headers;
    });

  return {
    repo: repo.name,
    answer(exchange) {
      const wanted = order();
      const served = repos.peek(scope);
      const ready = served && renderings.ready(served, wanted);
      if (ready) return send(exchange, ready, "HIT");
      return renderings
        .get(repos.use(repo.name, scope).repo, wanted, tollFor(services, exchange, repo, scope))
        .then(({ rendering, outcome }) => send(exchange, rendering, outcome));
    },
  };
}

function liveRoute(services: Services, repo: AllowedRepo, scope: Scope): Route {
  const { repos, streams, context } = services;
  const message = JSON.stringify({ repo: repo.name });
  return {
    repo: repo.name,
    async answer(exchange) {
      streams.checkRoom();
      const served = repos.use(repo.name, scope).repo;
      if (!served.known.checkedAt) {
        const toll = tollFor(services, exchange, repo, scope);
        const firstRead = served.confirm({ toll });
        // A browser gives up for good on a refused stream, so an outage is no reason to refuse one. But a stream
        // keeps its repo polled, so a repo that may be made up must first be seen to exist.
        await (toll ? firstRead : context.timers.within(FIRST_READ_MS, firstRead).catch(unlessPassing));
      }
      const { audience } = repos.use(repo.name, scope);
      streams.open(exchange, (send) => audience.add({ tell: () => send(message) }));
    },
  };
}

function unlessPassing(error: unknown): void {
  if (!isPassing(error)) throw error;
}

/** Under `owner/*` a caller can make up names without end, so it pays for those that no listing has shown. */
function tollFor(
  { budgets, owners, repos }: Services,
  exchange: Exchange,
  repo: AllowedRepo,
  scope: Scope,
): Toll | undefined {
  if (repo.isNamed || repos.peek(scope)?.known.checkedAt || owners.hasListed(repo.name)) return undefined;
  return (call) => budgets.spend({ caller: exchange.caller, quota: scope.credential.quota, cost: COST.call }, call);
}
