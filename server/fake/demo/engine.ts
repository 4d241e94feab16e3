import { type FieldNode, Kind, type SelectionSetNode } from "graphql";
import type { GraphqlEngine } from "../graphql.js";
import { parseRequest } from "../graphql-cost.js";

/** The types that belong to the interfaces and unions which the fake serves. */
const MEMBERS: Readonly<Record<string, RegExp>> = {
  Node: /./,
  Actor: /^(User|Organization)$/,
  RepositoryOwner: /^(User|Organization)$/,
  ProjectV2Owner: /^(User|Organization)$/,
  Assignable: /^(Issue|PullRequest)$/,
  Labelable: /^(Issue|PullRequest)$/,
  Closable: /^(Issue|PullRequest|ProjectV2)$/,
  ProjectV2ItemContent: /^(Issue|PullRequest|DraftIssue)$/,
  ProjectV2FieldCommon: /^ProjectV2\w*Field$/,
  ProjectV2FieldConfiguration: /^ProjectV2\w*Field$/,
  ProjectV2ItemFieldValue: /^ProjectV2Item\w+Value$/,
  ProjectV2ItemFieldValueCommon: /^ProjectV2ItemField(Date|Iteration|Number|SingleSelect|Text)Value$/,
  ProjectV2Event: /ProjectV2\w*Event$|^ConvertedFromDraftEvent$/,
  IssueFieldCommon: /^IssueField(Number|SingleSelect)$/,
  IssueFieldValueCommon: /^IssueField\w+Value$/,
};

/** Runs queries without GitHub's schema, which is too large to ship. It trusts them to be valid. */
export const runWithoutSchema: GraphqlEngine = (request, rootValue) => {
  const { root, argumentsOf, selected } = parseRequest(request);
  const errors: { type?: string; message: string; path: unknown[] }[] = [];

  function fieldsOf(selections: SelectionSetNode, type: unknown): FieldNode[] {
    return selected(selections).flatMap((each) => {
      if (each.kind === Kind.FIELD) return each;
      const on = each.typeCondition?.name.value;
      return !on || !type || on === type || MEMBERS[on]?.test(String(type)) ? fieldsOf(each.selectionSet, type) : [];
    });
  }

  function complete(value: unknown, selections: readonly SelectionSetNode[], path: unknown[]): unknown {
    if (value instanceof Error) {
      errors.push({ ...value, message: value.message, path });
      return null;
    }
    if (Array.isArray(value)) return value.map((each, index) => complete(each, selections, [...path, index]));
    if (!value || selections.length === 0) return value ?? null;
    const source = value as Record<string, unknown>;
    const fields = selections.flatMap((each) => fieldsOf(each, source.__typename));
    const keyOf = ({ alias, name }: FieldNode): string => (alias ?? name).value;
    const result: Record<string, unknown> = {};
    for (const field of fields) {
      const key = keyOf(field);
      const inner = field.selectionSet
        ? fields.flatMap((each) => (keyOf(each) === key && each.selectionSet) || [])
        : [];
      if (!(key in result)) result[key] = complete(resolve(source[field.name.value], field), inner, [...path, key]);
    }
    return result;
  }

  function resolve(held: unknown, field: FieldNode): unknown {
    try {
      return typeof held === "function" ? held(argumentsOf(field)) : held;
    } catch (error) {
      return error;
    }
  }

  const data = complete(rootValue, root ? [root] : [], []);
  return { data, ...(errors.length > 0 && { errors }) };
};
