import { BurnlineError } from "../errors.js";
import { unreachable } from "./failure.js";
import type { Fetch, FetchReply, FetchRequest } from "./fetch.js";

export type ReadReply = Omit<FetchReply, "text"> & { body: string };

/** A good token gets a stray 401 now and then, so one is tried again after this long. */
export const STRAY_401_WAIT_MS = 400;

/** Sends once more after a 401. Without `sleep`, it does so at once. */
export async function retryStray401<Reply extends { readonly status: number }>(
  send: () => Promise<Reply>,
  sleep?: (ms: number) => Promise<unknown>,
): Promise<Reply> {
  const reply = await send();
  if (reply.status !== 401) return reply;
  await sleep?.(STRAY_401_WAIT_MS);
  return send();
}

/** One call, with the token if there is one. Gives the reply whatever its status. */
export async function sendWithToken(
  { fetch: send, token }: { readonly fetch: Fetch; readonly token?: string },
  url: string,
  request: FetchRequest,
): Promise<ReadReply> {
  const headers = { ...(token && { authorization: `Bearer ${token.trim()}` }), ...request.headers };
  async function attempt(): Promise<ReadReply> {
    const reply = await send(url, { ...request, headers });
    return { status: reply.status, headers: reply.headers, body: await reply.text() };
  }
  try {
    return await (token ? retryStray401(attempt) : attempt());
  } catch (error) {
    throw error instanceof BurnlineError ? error : unreachable();
  }
}
