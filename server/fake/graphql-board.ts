import { DAY_MS, dayNumber, isoWeekday } from "../../shared/calendar/day.js";
import { type Caller, canSee, sameName } from "./accounts.js";
import { type Choice, exists, type FakeBoard, type Field, type Item } from "./board.js";
import type { BrokenPage } from "./board-quirks.js";
import { connection, graphqlError, type PageArguments } from "./connection.js";
import { issueFieldOf, issueFieldValueOf, type RepoObjects, userOf } from "./graphql-repo.js";
import { type FakeRepo, timestamp } from "./repo.js";
import { idOf } from "./shapes.js";

interface Surroundings {
  readonly caller: Caller;
  readonly isUsers: boolean;
  owner(): object;
  repo(repo: FakeRepo): RepoObjects;
}

interface ItemArguments extends PageArguments {
  readonly archivedStates?: readonly string[] | null;
  readonly query?: string | null;
}

const BUILT_IN_FIELDS = ["Title", "Assignees", "Labels", "Milestone", "Repository"];
const FIELD_TYPES: Partial<Record<Field["type"], string>> = { ITERATION: "Iteration", SINGLE_SELECT: "SingleSelect" };
const VALUE_TYPES = { NUMBER: "Number", TEXT: "Text", DATE: "Date", ...FIELD_TYPES };

const wentWrong = (): Error => graphqlError(undefined, "Something went wrong while executing your query.");
const html = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const optionOf = ({ id, name }: Choice) => ({
  id,
  name,
  nameHTML: html(name),
  color: "GRAY",
  description: "",
  descriptionHTML: "",
});
const iterationOf = ({ id, name, start, days }: Choice) => ({
  id,
  title: name,
  titleHTML: html(name),
  startDate: start,
  duration: days,
});

export type BoardObjects = ReturnType<typeof boardObjects>;

/** A project's GraphQL objects, as one caller sees them. */
export function boardObjects(board: FakeBoard, around: Surroundings) {
  const { quirks } = board;
  const now = board.now();
  const isHidden = ({ content }: Item): boolean =>
    content.kind === "redacted" || (content.kind === "issue" && !canSee(around.caller, content.repo));
  const isOmitted = (item: Item): boolean => Boolean(quirks.omitsHidden) && isHidden(item);

  const builtIn = BUILT_IN_FIELDS.map((name) => ({
    __typename: "ProjectV2Field",
    id: `PVTF_${board.id}_${name}`,
    name,
    dataType: name.toUpperCase(),
    isIssueField: false,
    createdAt: timestamp(board.createdAt),
    updatedAt: timestamp(board.createdAt),
    project: () => project,
  }));

  const fieldOf = ({ id, name, type, isIssueField, choices, createdAt, updatedAt }: Field) => ({
    __typename: `ProjectV2${FIELD_TYPES[type] ?? ""}Field`,
    id,
    databaseId: idOf(id),
    name,
    dataType: type,
    isIssueField,
    issueField: isIssueField
      ? issueFieldOf(
          name,
          type === "NUMBER",
          choices.map((choice) => choice.name),
        )
      : null,
    createdAt: timestamp(createdAt),
    updatedAt: timestamp(updatedAt),
    project: () => project,
    options: ({ names }: { names?: string[] }) =>
      choices.filter((each) => names?.includes(each.name) ?? true).map(optionOf),
    configuration() {
      const startOf = ({ start = "" }: Choice): number => dayNumber(start);
      const isOver = (choice: Choice): boolean => (startOf(choice) + (choice.days ?? 0)) * DAY_MS <= now;
      const sorted = choices.toSorted((a, b) => startOf(a) - startOf(b));
      return {
        duration: sorted[0]?.days ?? 14,
        startDay: sorted[0] ? isoWeekday(startOf(sorted[0])) : 1,
        iterations: sorted.filter((each) => !isOver(each)).map(iterationOf),
        completedIterations: sorted.filter(isOver).reverse().map(iterationOf),
      };
    },
  });
  const fields = () => [...builtIn, ...board.fields.map(fieldOf)];

  function fieldValueOf(item: Item, field: Field): object | null {
    if (field.isIssueField) {
      const { content } = item;
      const value =
        content.kind === "issue" && !isHidden(item) ? content.repo.issueField(content.number, field.name) : null;
      if (value === null) return null;
      const issueFieldValue = issueFieldValueOf(field.name, value);
      return { __typename: "ProjectV2ItemIssueFieldValue", field: () => fieldOf(field), issueFieldValue };
    }
    const held = item.values.get(field);
    if (!held) return null;
    const { value, createdAt } = held;
    const wrongTimes = { frozen: createdAt, "before-item": item.createdAt - DAY_MS, future: now + 365 * DAY_MS };
    const updatedAt = quirks.valueTimes ? wrongTimes[quirks.valueTimes] : held.updatedAt;
    return {
      ...(typeof value === "object"
        ? { ...optionOf(value), ...iterationOf(value), optionId: value.id, iterationId: value.id }
        : { number: value, text: value, date: value }),
      __typename: `ProjectV2ItemField${VALUE_TYPES[field.type]}Value`,
      id: `PVTFV_${item.id}_${field.id}`,
      createdAt: timestamp(Math.min(createdAt, updatedAt)),
      updatedAt: timestamp(updatedAt),
      field: () => fieldOf(field),
      item: () => itemOf(item),
    };
  }

  function contentOf(item: Item): Record<string, unknown> | null {
    const { content } = item;
    if (content.kind === "redacted" || isHidden(item)) return null;
    if (content.kind === "issue") return around.repo(content.repo).issue(content.number);
    return {
      __typename: "DraftIssue",
      id: `DI_${item.id}`,
      title: content.title,
      body: "",
      createdAt: timestamp(item.createdAt),
      updatedAt: timestamp(item.updatedAt),
      assignees: (page: PageArguments) => connection(content.assignees, page, (login) => userOf({ login })),
    };
  }

  /** GitHub lists the title and the repository among the values, so a reader must skip types that it does not know. */
  function builtInValues(item: Item): [name: string, value: object][] {
    const content = contentOf(item);
    if (!content) return [];
    const times = { createdAt: timestamp(item.createdAt), updatedAt: timestamp(item.createdAt) };
    const title = { __typename: "ProjectV2ItemFieldTextValue", id: `PVTFV_${item.id}`, text: content.title, ...times };
    const repository = { __typename: "ProjectV2ItemFieldRepositoryValue", repository: content.repository };
    const values = Object.entries({ ...(item.content.kind === "issue" && { Repository: repository }), Title: title });
    return values.map(([name, value]) => [
      name,
      { ...value, field: builtIn.find((each) => each.name === name), item: () => itemOf(item) },
    ]);
  }

  function itemOf(item: Item, lost?: BrokenPage["lost"]): object {
    if (lost === "items") return wentWrong();
    const { content } = item;
    const isPull = content.kind === "issue" && content.repo.issues.get(content.number)?.pull_request;
    const showsValues = !(quirks.redactsValues && isHidden(item));
    return {
      __typename: "ProjectV2Item",
      id: item.id,
      databaseId: idOf(item.id),
      fullDatabaseId: String(idOf(item.id)),
      type: isHidden(item) ? "REDACTED" : content.kind === "draft" ? "DRAFT_ISSUE" : isPull ? "PULL_REQUEST" : "ISSUE",
      isArchived: item.isArchived,
      createdAt: timestamp(item.createdAt),
      updatedAt: timestamp(item.updatedAt),
      project: () => project,
      content: () => (lost === "content" ? wentWrong() : contentOf(item)),
      fieldValueByName({ name }: { name: string }) {
        if (lost === "values") return wentWrong();
        const field = board.fields.find((each) => sameName(each.name, name));
        if (field) return showsValues ? fieldValueOf(item, field) : null;
        return builtInValues(item).find(([each]) => sameName(each, name))?.[1] ?? null;
      },
      fieldValues(page: PageArguments) {
        const own = showsValues ? board.fields.flatMap((field) => fieldValueOf(item, field) ?? []) : [];
        const values = [...builtInValues(item).map(([, value]) => value), ...own];
        return connection(values, page, (value) => (lost === "values" ? wentWrong() : value));
      },
    };
  }

  function items({ archivedStates, query, ...page }: ItemArguments): object {
    const asOf = now - (quirks.listLagMs ?? 0);
    const unlisted = new Set(quirks.unlisted);
    const states = archivedStates ?? ["NOT_ARCHIVED"];
    // GitHub answers a filter that it cannot read with no rows and no error. This one reads only `updated:>=DAY`.
    const since = query ? Date.parse(/^updated:>=(\d{4}-\d\d-\d\d)$/.exec(query)?.[1] ?? "") : -Infinity;
    const wasThere = (item: Item): boolean =>
      quirks.listLagMs ? item.createdAt <= asOf && (exists(item) || (item.removedAt ?? 0) > asOf) : exists(item);
    const listed = [...board.items.values()].filter(
      (item) =>
        wasThere(item) &&
        states.includes(item.isArchived ? "ARCHIVED" : "NOT_ARCHIVED") &&
        item.updatedAt >= since &&
        !isOmitted(item) &&
        !unlisted.has(item.id),
    );
    const lost = lostOn(listed, page);
    if (lost === "project") throw wentWrong();
    return connection(
      listed,
      page,
      (item) => itemOf(item, lost),
      ({ position }) => position,
    );
  }

  function lostOn(listed: readonly Item[], { first, after }: PageArguments): BrokenPage["lost"] | undefined {
    const broken = quirks.brokenPage;
    if (!broken || !first || broken.times === 0) return undefined;
    const skipped = after ? listed.filter(({ position }) => position <= Number(atob(after))).length : 0;
    if (Math.floor(skipped / first) + 1 !== broken.page) return undefined;
    if (broken.times) broken.times--;
    return broken.lost;
  }

  const resourcePath = `/${around.isUsers ? "users" : "orgs"}/${board.owner}/projects/${board.number}`;
  const shownEditsUntil = quirks.updatedAtLagMs ? now - quirks.updatedAtLagMs : Infinity;
  const project: object = {
    __typename: "ProjectV2",
    id: board.id,
    databaseId: idOf(board.id),
    fullDatabaseId: String(idOf(board.id)),
    number: board.number,
    title: board.title,
    public: board.public,
    closed: false,
    template: false,
    resourcePath,
    url: board.webUrl + resourcePath,
    createdAt: timestamp(board.createdAt),
    updatedAt: timestamp(board.editedAt.findLast((at) => at <= shownEditsUntil) ?? board.createdAt),
    owner: around.owner,
    fields: (page: PageArguments) => connection(fields(), page, (field) => field),
    field: ({ name }: { name: string }) =>
      fields().find((field) => sameName(field.name, name)) ??
      graphqlError("NOT_FOUND", `Could not resolve to a Unions::ProjectV2FieldConfiguration with the name ${name}`),
    items,
  };

  return {
    project,
    /** The project, or one of its items, drafts or fields, by its id. */
    node(id: string): object | undefined {
      if (id === board.id) return project;
      const item = board.items.get(id.replace(/^DI_/, ""));
      if (!item) return fields().find((field) => field.id === id);
      if (!exists(item) || isOmitted(item)) return undefined;
      if (id === item.id) return itemOf(item);
      return (item.content.kind === "draft" && contentOf(item)) || undefined;
    },
  };
}
