import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type InlineFragmentNode,
  Kind,
  parse,
  type SelectionSetNode,
  valueFromASTUntyped,
} from "graphql";

export interface GraphqlRequest {
  readonly query: string;
  readonly variables?: Readonly<Record<string, unknown>>;
}

export interface Cost {
  readonly points: number;
  readonly nodeCount: number;
}

const documents = new Map<string, DocumentNode>();

/** A query's operation and fragments. Throws on bad syntax. */
export function parseRequest({ query, variables }: GraphqlRequest) {
  const document = documents.get(query) ?? parse(query, { noLocation: true });
  if (documents.size < 1000) documents.set(query, document);
  const operation = document.definitions.find((each) => each.kind === Kind.OPERATION_DEFINITION);
  const fragments = document.definitions.filter((each) => each.kind === Kind.FRAGMENT_DEFINITION);
  const defaults = (operation?.variableDefinitions ?? []).map(({ variable, defaultValue }) => [
    variable.name.value,
    defaultValue && valueFromASTUntyped(defaultValue),
  ]);
  const values: Record<string, unknown> = { ...Object.fromEntries(defaults), ...variables };
  const argumentsOf = (node: Pick<FieldNode, "arguments">): Record<string, unknown> =>
    Object.fromEntries(
      (node.arguments ?? []).map(({ name, value }) => [name.value, valueFromASTUntyped(value, values)]),
    );
  return {
    root: operation?.selectionSet,
    argumentsOf,
    /** The fields and fragments that `@include` and `@skip` leave, with each spread replaced by its fragment. */
    selected: ({ selections }: SelectionSetNode) =>
      selections
        .filter(({ directives = [] }) =>
          directives.every((each) => argumentsOf(each).if === (each.name.value === "include")),
        )
        .flatMap((each): (FieldNode | InlineFragmentNode | FragmentDefinitionNode)[] =>
          each.kind === Kind.FRAGMENT_SPREAD ? fragments.filter(({ name }) => name.value === each.name.value) : [each],
        ),
  };
}

/** By GitHub's formula: each list is fetched once per parent, every page is taken to be full, and 100 fetches are a point. */
export function costOf(request: GraphqlRequest): Cost {
  let fetches = 0;
  let nodeCount = 0;
  try {
    const { root, argumentsOf, selected } = parseRequest(request);
    const walk = (selections: SelectionSetNode | undefined, parents: number): void => {
      for (const selection of selections ? selected(selections) : []) {
        const { first, last, ids } =
          selection.kind === Kind.FIELD ? argumentsOf(selection) : ({} as Record<string, unknown>);
        const size = Array.isArray(ids) ? ids.length : (first ?? last);
        if (typeof size === "number") {
          fetches += parents;
          nodeCount += parents * size;
        }
        walk(selection.selectionSet, typeof size === "number" ? parents * size : parents);
      }
    };
    walk(root, 1);
  } catch {
    // The engine reports what is wrong with the query.
  }
  return { points: Math.max(1, Math.round(fetches / 100)), nodeCount };
}
