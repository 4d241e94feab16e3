/** Hard limits on requests, replies and connections. docs/operations.md lists them. */
export const LIMITS = {
  urlLength: 4096,
  webhookBytes: 5 * 2 ** 20,
  /** Of one reply from GitHub, decompressed. A page of a hundred issues is usually 0.5 MB. */
  replyBytes: 20 * 2 ** 20,
  linksPerPlan: 20,
  liveConnections: 5000,
  /** Calls to GitHub with one credential: at once; queued for those who wait, and for how long; queued for each other priority. */
  concurrentCalls: 12,
  queuedCalls: 64,
  queuedMs: 10_000,
  queuedInBackground: 1000,
  /** GitHub itself gives up after ten seconds. */
  callMs: 12_000,
  redirects: 3,
  /** For one file in a worker, the worker's start included. */
  renderMs: 20_000,
  workerHeapMegabytes: 256,
  renderQueues: {
    /** GitHub's image proxy, or an office, is one caller for many readers. */
    standard: { length: 256, perCaller: 192, waitMs: 20_000 },
    custom: { length: 64, perCaller: 48, waitMs: 10_000, duty: { share: 0.5, burstMs: 10_000 } },
  },
} as const;
