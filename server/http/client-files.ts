import { existsSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Clock } from "../base/clock.js";
import { SingleFlight } from "../base/single-flight.js";
import { type Body, JSON_TYPE, makeBody } from "../cache/body.js";

const TYPES: Readonly<Record<string, string>> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": JSON_TYPE,
  ".map": JSON_TYPE,
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
};

/** This file lies at different depths in the source and in the build. */
function packageRoot(folder = dirname(fileURLToPath(import.meta.url))): string {
  return existsSync(join(folder, "package.json")) || dirname(folder) === folder ? folder : packageRoot(dirname(folder));
}

/** The built page, each file read and gzipped once. */
export class ClientFiles {
  readonly #folder = join(packageRoot(), "dist", "client");
  readonly #bodies = new Map<string, { modifiedAt: number; body: Body }>();
  readonly #reads: SingleFlight<Body>;

  constructor(clock: Clock) {
    this.#reads = new SingleFlight(clock);
  }

  has(name: string): boolean {
    return this.#modifiedAt(name) !== undefined;
  }

  /** Undefined if there is no such file. One that was built again is read again. */
  async get(name: string): Promise<Body | undefined> {
    const modifiedAt = this.#modifiedAt(name);
    if (modifiedAt === undefined) return undefined;
    const known = this.#bodies.get(name);
    if (known?.modifiedAt === modifiedAt) return known.body;
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    const read = async (): Promise<Body> => makeBody(await readFile(join(this.#folder, name)), type);
    const body = await this.#reads.run(`${name} ${modifiedAt}`, read).done;
    this.#bodies.set(name, { modifiedAt, body });
    return body;
  }

  #modifiedAt(name: string): number | undefined {
    const stats = statSync(join(this.#folder, name), { throwIfNoEntry: false });
    return stats?.isFile() ? stats.mtimeMs : undefined;
  }
}
