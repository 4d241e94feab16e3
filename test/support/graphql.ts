import { readFileSync } from "node:fs";
import { buildSchema, executeSync, type GraphQLSchema, parse, validate } from "graphql";
import type { GraphqlEngine } from "../../server/fake/graphql.js";

const SCHEMA_FILE = new URL("../../node_modules/@octokit/graphql-schema/schema.graphql", import.meta.url);

let schema: GraphQLSchema | undefined;
const documents = new Map();

/** Building it takes a second or so, which is why only tests of GraphQL ask for it. */
export function githubSchema(): GraphQLSchema {
  schema ??= buildSchema(readFileSync(SCHEMA_FILE, "utf8"), { assumeValid: true, noLocation: true });
  return schema;
}

/** For the fake GitHub's `graphql` option: validates and runs queries against GitHub's published schema. */
export const graphql: GraphqlEngine = ({ query, variables }, rootValue) => {
  if (!documents.has(query)) {
    const document = parse(query);
    documents.set(query, { document, errors: validate(githubSchema(), document) });
  }
  const { document, errors: invalid } = documents.get(query);
  if (invalid.length > 0) return { errors: invalid };
  const { data, errors } = executeSync({ schema: githubSchema(), document, rootValue, variableValues: variables });
  return { data, errors: errors?.map((error) => ({ type: error.originalError?.type, ...error.toJSON() })) };
};
