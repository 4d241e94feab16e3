import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const folder = process.env.RECORDINGS_DIR ?? fileURLToPath(new URL("../../../shared/data", import.meta.url));

/** Recordings of real repositories are not part of the project; tests that read them run when they are at hand. */
export const hasRecordings = existsSync(folder);

export const RECORDINGS = ["bitcoin-bitcoin", "TokTok-c-toxcore", "bitcoin-core-secp256k1"];

export const recordingPath = (name: string, ending = "json.gz") => `${folder}/${name}.${ending}`;
