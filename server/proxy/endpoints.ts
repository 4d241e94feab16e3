import { BurnlineError } from "../../shared/errors.js";
import { PAGE_SIZE } from "../../shared/github/paging.js";

export interface Endpoint {
  /** Below `repos/owner/name`, as a route's path pattern. */
  readonly path: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  readonly isList?: true;
  /** A 404 or 410 here is about one item, not about the repo. */
  readonly isItem?: true;
  /** It needs `commits` in the config, and a permission that charts can do without. */
  readonly isCommits?: true;
}

type Parameter = readonly [pattern: RegExp, expected: string];

const oneOf = (...choices: string[]): Parameter => [new RegExp(`^(?:${choices.join("|")})$`), choices.join(", ")];
const COUNT: Parameter = [/^[1-9]\d{0,8}$/, "a whole number from 1 up"];
const TEXT: Parameter = [/^\P{Cc}{1,500}$/u, "at most 500 characters"];
const TIME: Parameter = [
  /^\d{4}-\d\d-\d\d(?:T[\d:.]{5,18}(?:Z|[+-][\d:]{2,5})?)?$/,
  "a time such as 2026-03-04T17:00:00Z",
];
const STATE = oneOf("open", "closed", "all");
const DIRECTION = oneOf("asc", "desc");

export const PAGING = { per_page: COUNT, page: COUNT, after: TEXT, before: TEXT };
export const DEFAULT_PAGE_SIZE = 30;
export const pageSize = (query: URLSearchParams): number => Number(query.get("per_page") ?? DEFAULT_PAGE_SIZE);

/** All that may be read below `repos/owner/name`. */
const ENDPOINTS: readonly Endpoint[] = [
  { path: "", parameters: {} },
  {
    path: "/milestones",
    isList: true,
    parameters: { ...PAGING, state: STATE, sort: oneOf("due_on", "completeness"), direction: DIRECTION },
  },
  { path: "/milestones/:number", isItem: true, parameters: {} },
  {
    path: "/issues",
    isList: true,
    parameters: {
      ...PAGING,
      milestone: [/^(?:[1-9]\d{0,8}|\*|none)$/, "a milestone's number, * or none"],
      state: STATE,
      sort: oneOf("created", "updated", "comments"),
      direction: DIRECTION,
      since: TIME,
      labels: TEXT,
      assignee: TEXT,
      creator: TEXT,
      mentioned: TEXT,
      type: TEXT,
    },
  },
  { path: "/issues/events", isList: true, parameters: PAGING },
  { path: "/issues/:number", isItem: true, parameters: {} },
  { path: "/issues/:number/events", isItem: true, isList: true, parameters: PAGING },
  {
    path: "/commits",
    isList: true,
    isCommits: true,
    parameters: { ...PAGING, since: TIME, until: TIME, sha: TEXT, author: TEXT },
  },
];

export const servedEndpoints = (commits: boolean): Endpoint[] =>
  ENDPOINTS.filter((endpoint) => commits || !endpoint.isCommits);

/** The known parameters in one order and spelling. Others are dropped: `callback`, for one, would turn JSON into script. */
export function knownParameters(given: URLSearchParams, parameters: Endpoint["parameters"]): URLSearchParams {
  const query = new URLSearchParams();
  for (const name of Object.keys(parameters).sort()) {
    const value = given.getAll(name).at(-1);
    if (!value || (name === "page" && value === "1")) continue;
    query.set(name, name === "per_page" && Number(value) > PAGE_SIZE ? String(PAGE_SIZE) : value);
  }
  return query;
}

/** The known parameters of a caller's query. Throws a 400 for a bad value. */
export function readQuery(search: string, parameters: Endpoint["parameters"]): URLSearchParams {
  const query = knownParameters(new URLSearchParams(search), parameters);
  for (const [name, value] of query) {
    const [pattern, expected] = parameters[name] as Parameter;
    if (pattern.test(value)) continue;
    const message = `${name} cannot be ${JSON.stringify(value.slice(0, 80))}. Give ${expected}.`;
    throw new BurnlineError("bad_parameter", message, { status: 400 });
  }
  return query;
}
