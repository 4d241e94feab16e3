// Reads the field's history by GraphQL.
import { BurnlineError } from "../../errors.js";
import { isDeferred } from "../../github/deferred.js";
import { explainFailure, malformedReply, rateLimited } from "../../github/failure.js";
import { graphqlUrl } from "../../github/fetch.js";
import { type FieldSizes, type IssueSizes, type RepoState, type Size, toSeconds } from "../../history/state.js";
import { quotaOf, type Reader } from "../reader.js";
import { type Fields, fields, listOf } from "../trim.js";
import { isSameField, MAX_FIELDS, presentSize, toSize, withNames } from "./state.js";
import type { SizesUpdate } from "./values.js";

/** With two lists each, this many issues cost one point. */
export const BATCH = 50;
const RESERVED_SHARE = 0.1;
const PAUSE_MS = 10 * 60_000;
const UNSUPPORTED_PAUSE_MS = 24 * 3_600_000;
const UNKNOWN_NAME = /doesn't exist on type|No such type|has an invalid value/;

const FRAGMENTS = `fragment name on IssueFieldCommon { __typename name }
fragment sizes on Issue {
  issueFieldValues(first: ${MAX_FIELDS}) { nodes {
    ... on IssueFieldValueCommon { field { ...name } }
    ... on IssueFieldNumberValue { number: value }
    ... on IssueFieldSingleSelectValue { option: name }
    ... on IssueFieldTextValue { text: value }
  } }
  timelineItems(last: 100, itemTypes: [ISSUE_FIELD_ADDED_EVENT, ISSUE_FIELD_CHANGED_EVENT, ISSUE_FIELD_REMOVED_EVENT]) { nodes {
    ... on IssueFieldAddedEvent { createdAt issueField { ...name } value }
    ... on IssueFieldChangedEvent { createdAt issueField { ...name } previousValue newValue }
    ... on IssueFieldRemovedEvent { createdAt issueField { ...name } }
  } }
}`;

const queryFor = (numbers: readonly number[]): string => `query ($owner: String!, $name: String!) {
  repository(owner: $owner, name: $name) { ${numbers.map((n) => `i${n}: issue(number: ${Number(n)}) { ...sizes }`).join(" ")} }
}
${FRAGMENTS}`;

/** Reads the events of up to `BATCH` issues. A failure is recorded in `refused`, and is not thrown. */
export async function readEvents(
  state: RepoState,
  reader: Reader,
  field: string,
  numbers: readonly number[],
): Promise<SizesUpdate> {
  try {
    const { repository, refused } = await ask(state.repo, reader, numbers);
    const read = numbers.map((number) => ({ number, ...trimNode(repository[`i${number}`], field) }));
    return ({ refused: _, ...sizes }) => {
      const issues = { ...sizes.issues };
      for (const { number, found } of read) {
        const readAsOf = state.issues[number]?.updatedAt ?? 0;
        const known = issues[number];
        // One that was deleted or transferred keeps what is known of it.
        issues[number] = { ...(found ? reconcile(found, known, readAsOf) : (known ?? { steps: [] })), readAsOf };
      }
      const names = withNames(
        sizes.names,
        read.flatMap((each) => each.names),
      );
      return { ...sizes, issues, names, ...(refused && { refused }) };
    };
  } catch (error) {
    if (isDeferred(error)) throw error;
    const { message: reason, retryAt = reader.now() + PAUSE_MS } =
      error instanceof BurnlineError ? error : malformedReply(state.repo);
    return (sizes) => ({ ...sizes, refused: { reason, retryAt } });
  }
}

async function ask(
  subject: string,
  reader: Reader,
  numbers: readonly number[],
): Promise<{ repository: Fields } & Pick<FieldSizes, "refused">> {
  const [owner, name] = subject.split("/");
  const body = JSON.stringify({ query: queryFor(numbers), variables: { owner, name } });
  const headers = { "content-type": "application/json" };
  const reply = await reader.call(graphqlUrl(reader.apiUrl), { method: "POST", headers, body });
  const now = reader.now();
  const refusal = (message: string, pauseMs = PAUSE_MS): BurnlineError =>
    new BurnlineError("sizes_refused", message, { status: 502, retryAt: now + pauseMs });
  const unsupported = refusal("This GitHub server gives no history of issue fields.", UNSUPPORTED_PAUSE_MS);
  if (reply.status !== 200) throw reply.status === 404 ? unsupported : explainFailure({ ...reply, subject, now });

  const quota = quotaOf(reply.headers);
  const { data, errors } = fields(JSON.parse(reply.body));
  const faults = listOf(errors ?? [])
    .map(fields)
    .filter(({ type, path }) => !(type === "NOT_FOUND" && Array.isArray(path) && path.length === 2));
  if (faults.some(({ message }) => UNKNOWN_NAME.test(String(message)))) throw unsupported;
  if (faults.some(({ type }) => String(type).startsWith("RATE_LIMIT")))
    throw rateLimited(Math.max(quota?.resetsAt ?? 0, now + 60_000));
  const { repository } = fields(data);
  if (faults.length > 0 || !repository)
    throw refusal("GitHub did not give the issue fields. Check that the token may read them.");
  const isLow = quota && quota.remaining <= quota.limit * RESERVED_SHARE;
  return {
    repository: fields(repository),
    ...(isLow && { refused: { reason: rateLimited(quota.resetsAt).message, retryAt: quota.resetsAt } }),
  };
}

interface Found {
  readonly steps: IssueSizes["steps"];
  readonly present: Size;
}

function trimNode(node: unknown, field: string): { found: Found | null; names: unknown[] } {
  if (node === null) return { found: null, names: [] };
  const nodesOf = (list: unknown): Fields[] => listOf(fields(list).nodes).map(fields);
  const { issueFieldValues, timelineItems } = fields(node);
  const values = issueFieldValues ? nodesOf(issueFieldValues) : [];
  const events = nodesOf(timelineItems);
  const own = fields(values.find((value) => isSameField(fields(value.field).name, field)));

  const steps: [number, Size][] = [];
  for (const { issueField, createdAt, value, newValue, previousValue } of events) {
    const { name, __typename } = fields(issueField);
    if (!isSameField(name, field)) continue;
    // Events spell every value as text.
    const read = (text: unknown): Size =>
      toSize(__typename === "IssueFieldNumber" ? Number.parseFloat(String(text)) : text);
    if (steps.length === 0 && read(previousValue) !== null) steps.push([0, read(previousValue)]);
    const at = toSeconds(String(createdAt));
    if (Number.isNaN(at)) throw new TypeError("unexpected time");
    steps.push([at, read(newValue ?? value)]);
  }
  const names = [...values.map((each) => each.field), ...events.map((each) => each.issueField)].map(
    (each) => fields(each).name,
  );
  return { found: { steps, present: toSize(own.number ?? own.option ?? own.text) }, names };
}

/** Where the events do not lead to the present value, the present value wins. */
function reconcile({ steps, present }: Found, known: IssueSizes | undefined, updatedAt: number): IssueSizes {
  // A field that is renamed or hidden takes its events with it, which must not erase the values that were seen.
  if (presentSize({ steps }) === present && (steps.length > 0 || !known?.steps.length)) return { steps };
  const [lastAt = -1] = steps.at(-1) ?? [];
  const noticed = (known?.steps ?? []).filter(([at]) => at > lastAt);
  if (noticed.length > 0 && presentSize(known) === present) return { steps: [...steps, ...noticed], guessed: true };
  const at = steps.length + noticed.length === 0 ? 0 : Math.max(updatedAt, lastAt, noticed.at(-1)?.[0] ?? 0);
  return { steps: [...steps, ...noticed, [at, present]], guessed: true };
}
