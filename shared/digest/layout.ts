import type { Digest, Group, Item } from "./digest.js";
import { breakTriggers, clip } from "./text.js";

/** One line of a message. Its texts are bounded and cannot ping, but are not yet escaped for any markup. */
export interface Line {
  readonly kind: "heading" | "text" | "item";
  /** A link that goes in front of the text. */
  readonly link?: { readonly text: string; readonly url: string };
  readonly text: string;
}

export interface Layout {
  readonly title: string;
  readonly verdict: string;
  /** The verdict with its notes, and then each section. */
  readonly paragraphs: readonly (readonly Line[])[];
  /** Null if its address cannot be used. */
  readonly link: NonNullable<Line["link"]> | null;
  readonly chartAlt: string;
}

interface Detail {
  /** How many issues each list names. */
  readonly items: number;
  readonly lineLength: number;
}

/** What suits a phone, and then ever less, for a message that would be too large. */
export const DETAILS: readonly [Detail, ...Detail[]] = [
  { items: 5, lineLength: 240 },
  { items: 3, lineLength: 240 },
  { items: 1, lineLength: 160 },
  { items: 0, lineLength: 160 },
  { items: 0, lineLength: 40 },
];

const MAX_TITLE = 120;
const MAX_ISSUE_TITLE = 80;
const MAX_NAME = 50;
const MAX_URL = 500;

const shown = (text: string, length: number): string => breakTriggers(clip(text, length));

export function layOut(digest: Digest, { items: most, lineLength }: Detail = DETAILS[0]): Layout {
  const line = (kind: Line["kind"], text: string): Line => ({ kind, text: shown(text, lineLength) });

  function group({ text, items }: Group): Line[] {
    const more = most > 0 && items.length > most ? [line("item", `and ${items.length - most} more`)] : [];
    return [...(text ? [line("text", text)] : []), ...items.slice(0, most).map(itemLine), ...more];
  }

  const verdict = line("text", digest.verdict);
  return {
    title: shown(digest.title, MAX_TITLE),
    verdict: verdict.text,
    paragraphs: [
      [verdict, ...digest.notes.map((note) => line("text", note))],
      ...digest.sections.map(({ heading, groups }) => [line("heading", heading), ...groups.flatMap(group)]),
    ],
    link: linkTo(digest.link.text, digest.link.url) ?? null,
    chartAlt: shown(digest.chart.alt, MAX_TITLE),
  };
}

function itemLine({ name, url, title, detail }: Item): Line {
  const text = [shown(title, MAX_ISSUE_TITLE), detail && `(${shown(detail, MAX_NAME)})`].filter(Boolean).join(" ");
  // The number is at the end of a name that is too long.
  const link = linkTo(name.length > MAX_NAME ? `…${name.slice(-MAX_NAME)}` : name, url);
  return link ? { kind: "item", link, text } : { kind: "item", text: `${shown(name, MAX_NAME)} ${text}` };
}

/** The address is encoded so that no markup can take a part of it for the link's end. */
function linkTo(text: string, address: string): Line["link"] {
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) return undefined;
  const url = new URL(address).href.replace(/[()|\\`@]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return url.length <= MAX_URL ? { text, url } : undefined;
}
