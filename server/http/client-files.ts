import { existsSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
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

/** The built page, each file packed once. */
export class ClientFiles {
  readonly #folder = join(packageRoot(), "dist", "client");
  readonly #bodies = new Map<string, { writtenAt: number; body: Promise<Body> }>();

  has(name: string): boolean {
    return this.#writtenAt(name) !== undefined;
  }

  /** Undefined if there is no such file. One that was built again is read again. */
  get(name: string): Promise<Body> | undefined {
    const writtenAt = this.#writtenAt(name);
    if (writtenAt === undefined) return undefined;
    const known = this.#bodies.get(name);
    if (known?.writtenAt === writtenAt) return known.body;
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    const body = readFile(join(this.#folder, name)).then((bytes) => makeBody(bytes, type));
    this.#bodies.set(name, { writtenAt, body });
    body.catch(() => this.#bodies.delete(name));
    return body;
  }

  #writtenAt(name: string): number | undefined {
    const stats = statSync(join(this.#folder, name), { throwIfNoEntry: false });
    return stats?.isFile() ? stats.mtimeMs : undefined;
  }
}
