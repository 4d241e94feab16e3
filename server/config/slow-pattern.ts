import { createContext, Script } from "node:vm";
import { errorCode } from "../base/error-code.js";

/** GitHub's limit for a label's name. */
const LABEL_LENGTH = 50;
const MAX_SAMPLES = 16;
const MAX_PROBES = 4000;
/** Processor time, so that a busy machine fails no good pattern. A good one needs a few milliseconds for all probes. */
const BUDGET_MS = 400;

export const SLOW_PATTERN_FIX =
  "It is dangerously slow on some labels. Do not repeat a repeat: write (\\d+), not (\\d+)+.";

const ATOM = /\(\?(?:<?[=!]|<\w+>|:)|\[(?:\\.|[^\]\\])*\]|\\(?:x\w\w|u\w{4}|.)|\{\d+,?\d*\}|./gs;
const ALPHABET = "1a -_:./!ABCDEFGHIJKLMNOPQRSTUVWXYZ023456789\"#$%&'()*+,;<=>?@[\\]^`{|}~é";

/** A character that one atom of a pattern matches; none for anchors and repeats. */
function sampleOf(atom: string): string {
  if (/^([*+?^$]|\{.+|\\[bB1-9])$/.test(atom)) return "";
  const matcher = new RegExp(atom, "i");
  return [...ALPHABET, ...atom].find((character) => matcher.test(character)) ?? "";
}

/** Texts that walk through the pattern, one for each way of choosing among its alternatives. Consumes `atoms`. */
function samples(atoms: string[]): string[] {
  const finished: string[] = [];
  let texts = [""];
  let last = [""];
  for (let atom = atoms.shift(); atom !== undefined && atom !== ")"; atom = atoms.shift()) {
    if (atom === "|") {
      finished.push(...texts);
      texts = [""];
      continue;
    }
    const more = Math.min(Number(/^\{(\d+)/.exec(atom)?.[1] ?? 0) - 1, LABEL_LENGTH);
    if (more > 0) last = last.map((text) => text.repeat(more).slice(0, LABEL_LENGTH));
    else last = atom.startsWith("(") ? samples(atoms) : [sampleOf(atom)];
    if (/^\(\?<?[=!]/.test(atom)) last = ["", ...last];
    texts = texts.flatMap((text) => last.map((next) => text + next)).slice(0, MAX_SAMPLES);
  }
  return [...new Set([...finished, ...texts])].slice(0, MAX_SAMPLES);
}

/** Labels that start as the pattern expects, repeat one part of it, and then fail: what makes a matcher backtrack. */
function probes(pattern: string): string[] {
  const labels = new Set<string>();
  for (const sample of samples(pattern.match(ATOM) ?? [])) {
    for (let at = 0; at < Math.min(sample.length, LABEL_LENGTH); at++) {
      for (const part of [1, 2, 3].map((length) => sample.slice(at, at + length))) {
        labels.add(`${sample.slice(0, at).padEnd(LABEL_LENGTH - 1, part)}\n`);
        labels.add(`${sample.slice(0, at).padEnd(LABEL_LENGTH - 1, part)}\0`);
      }
    }
  }
  return [...labels].slice(0, MAX_PROBES);
}

/** Whether a label could stall the server under this pattern. It is tried under a time limit, so this cannot hang. */
export function isSlowPattern(pattern: string): boolean {
  const context = createContext({ pattern: new RegExp(pattern, "i"), labels: probes(pattern) });
  const script = new Script("while (labels.length > 0) { pattern.exec(labels[labels.length - 1]); labels.pop(); }");
  const start = process.cpuUsage();
  while (process.cpuUsage(start).user / 1000 < BUDGET_MS) {
    try {
      script.runInContext(context, { timeout: BUDGET_MS / 2 });
      return false;
    } catch (error) {
      if (errorCode(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    }
  }
  return true;
}
