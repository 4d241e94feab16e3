/** The part of a `Response` that Burnline reads. */
export interface FetchReply {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  text(): Promise<string>;
}

/** The part of `fetch` that Burnline uses. One that throws a BurnlineError has it passed on unchanged. */
export type Fetch = (url: string, init: { headers: Record<string, string> }) => Promise<FetchReply>;
