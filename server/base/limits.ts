/** Hard limits on requests, replies and connections. docs/operations.md lists them. */
export const LIMITS = {
  urlLength: 4096,
  webhookBytes: 5 * 2 ** 20,
  /** Of one reply from GitHub, decompressed. A page of a hundred issues is usually 0.5 MB. */
  replyBytes: 20 * 2 ** 20,
  liveConnections: 5000,
  concurrentCalls: 6,
  /** GitHub itself gives up after ten seconds. */
  callMs: 12_000,
  redirects: 3,
} as const;
