import { generateKeyPairSync } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { ConfigError } from "../../../server/config/config.js";

/** A folder that is removed when the test file ends, and a way to put files in it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "burnline-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  let count = 0;
  function save(content: string | Uint8Array, name = `file-${++count}.json`) {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }
  return { folder, save };
}

export function faultsOf(read: () => unknown) {
  try {
    read();
  } catch (error) {
    if (error instanceof ConfigError) return error.faults;
    throw error;
  }
  throw new Error("The config was accepted.");
}

export const makePrivateKey = () =>
  generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ type: "pkcs1", format: "pem" }).toString();
