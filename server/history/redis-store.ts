import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { parseRecord } from "../base/json.js";
import type { Cluster, SharedEntry } from "../cluster/cluster.js";
import type { HistoryRecord, HistoryStore, SaveOptions } from "./store.js";
import { isSameVersion, type Versioned } from "./version.js";

const gzipAsync = promisify(gzip);
const gunzipAsync = promisify(gunzip);

/** Histories in the replicas' shared cache, each as one entry of gzipped JSON. */
export class RedisHistoryStore implements HistoryStore {
  readonly isShared = true;

  constructor(private readonly cluster: Cluster) {}

  async load(key: string, known: Versioned | undefined): Promise<HistoryRecord | null> {
    if (known) {
      // A state can be megabytes long, so its header is checked first.
      const header = await this.cluster.getHeader(entryKey(key));
      if (!header || isSameVersion(fromHeader(header), known)) return null;
    }
    const entry = await this.cluster.get(entryKey(key));
    if (!entry) return null;
    const state = parseRecord(await gunzipAsync(entry.bytes).then(String, () => ""));
    return state && { ...fromHeader(entry.header), state };
  }

  async save(key: string, record: HistoryRecord, { signal }: SaveOptions): Promise<boolean> {
    if (!this.cluster.isUp) return false;
    const bytes = await gzipAsync(JSON.stringify(record.state), { level: 1 });
    return !signal.aborted && this.cluster.set(entryKey(key), { header: toHeader(record), bytes });
  }
}

const entryKey = (scopeKey: string): string => `${scopeKey}state`;

/** The header calls the version `edition`, as do replicas of release 0.1, which may share the same Redis. */
function toHeader({ version, askedAt, checkedAt }: HistoryRecord): SharedEntry["header"] {
  return { edition: version, askedAt, checkedAt };
}

function fromHeader({ edition, askedAt, checkedAt }: SharedEntry["header"]): Omit<HistoryRecord, "state"> {
  return { version: String(edition), askedAt: Number(askedAt), checkedAt: Number(checkedAt) };
}
