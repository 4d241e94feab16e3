import { type ASTNode, getNamedType, parse, print, TypeInfo, visit, visitWithTypeInfo } from "graphql";
import type { GraphqlEngine } from "../../server/fake/graphql.js";
import { githubSchema, graphql } from "./graphql.js";

/** The release of Enterprise Server 3 that brought each name: a type, an enum value, `Type.field` or `field(argument)`. */
const ARRIVALS: [minor: number, names: RegExp][] = [
  [17, /^Issue\.(issueType|parent)$/],
  [19, /^Issue\.issueDependenciesSummary$/],
  [20, /ProjectV2Event$|^(ProjectV2ItemStatusChanged|ConvertedFromDraft)Event$|^items\(query\)$/],
  [20, /PROJECT_V2_\w*EVENT$|^CONVERTED_FROM_DRAFT_EVENT$/],
  [22, /^items\(archivedStates\)$|^ProjectV2ItemArchivedState$/],
  [23, /issue_?field|multi_?select/i],
];

/**
 * For the fake's `graphql` option: an older Enterprise Server, which refuses a whole query that names what it lacks, in
 * GitHub's words. Project events came in 3.20, `archivedStates` in 3.22, and issue fields in 3.23.
 */
export function enterpriseGraphql(version: `3.${number}`): GraphqlEngine {
  const lacks = (name: string) =>
    ARRIVALS.some(([minor, names]) => minor > Number(version.slice(2)) && names.test(name));
  const refusals = new Map();

  function errorsOf(query: string) {
    const errors = [];
    const info = new TypeInfo(githubSchema());
    const fields: string[] = [];
    // Returning false skips what lies inside the refused node, as GitHub does.
    const refuse = (code: string, message: string, more: object) => {
      errors.push({ path: ["query", ...fields], extensions: { code, ...more }, message });
      return false;
    };
    const fragment = ({ typeCondition }) => {
      const typeName = typeCondition?.name.value;
      if (!typeName || !lacks(typeName)) return undefined;
      return refuse("undefinedType", `No such type ${typeName}, so it can't be a fragment condition`, { typeName });
    };
    const visitor = {
      InlineFragment: fragment,
      FragmentDefinition: fragment,
      VariableDefinition({ type, variable }) {
        const typeName = print(type).replace(/\W/g, "");
        const message = `${typeName} isn't a defined input type (on $${variable.name.value})`;
        return lacks(typeName) ? refuse("variableRequiresValidType", message, { typeName }) : undefined;
      },
      Field: {
        enter({ name: { value: fieldName }, alias }) {
          const typeName = info.getParentType()?.name;
          if (!lacks(`${typeName}.${fieldName}`)) return void fields.push(alias?.value ?? fieldName);
          return refuse("undefinedField", `Field '${fieldName}' doesn't exist on type '${typeName}'`, {
            typeName,
            fieldName,
          });
        },
        leave: () => void fields.pop(),
      },
      Argument({ name: { value: argumentName }, value }) {
        const name = info.getFieldDef()?.name;
        if (lacks(`${name}(${argumentName})`)) {
          return refuse("argumentNotAccepted", `Field '${name}' doesn't accept argument '${argumentName}'`, {
            name,
            argumentName,
          });
        }
        const values: ASTNode[] = value.values ?? [value];
        if (!values.some((each) => each.kind === "EnumValue" && lacks(each.value))) return undefined;
        const expected = `[${getNamedType(info.getInputType())}!]`;
        const message = `Argument '${argumentName}' on Field '${name}' has an invalid value (${print(value)}). Expected type '${expected}'.`;
        return refuse("argumentLiteralsIncompatible", message, { argumentName });
      },
    };
    visit(parse(query), visitWithTypeInfo(info, visitor));
    return errors;
  }

  return (request, root) => {
    if (!refusals.has(request.query)) refusals.set(request.query, errorsOf(request.query));
    const errors = refusals.get(request.query);
    return errors.length > 0 ? { errors } : graphql(request, root);
  };
}
