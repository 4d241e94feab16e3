/** The part of a `Response` that Burnline reads. */
export interface FetchReply {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  text(): Promise<string>;
}

export interface FetchRequest {
  headers: Record<string, string>;
  /** These two are set only for GraphQL. If such a call fails in any way, REST is used instead. */
  method?: "POST";
  body?: string;
}

/** The part of `fetch` that Burnline uses. One that throws a BurnlineError has it passed on unchanged. */
export type Fetch = (url: string, init: FetchRequest) => Promise<FetchReply>;

/** Enterprise Server has GraphQL beside its REST root, not below it. */
export const graphqlUrl = (apiUrl: string): string => `${apiUrl.replace(/(?<=\/api)\/v3$/, "")}/graphql`;
