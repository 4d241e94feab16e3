import { randomBytes } from "node:crypto";
import type { LinksTable } from "../database/schema.js";

/** What a share link shows. */
export interface LinkView {
  /** The repo or project, in lower case. */
  readonly name: string;
  /** A plan's id, or `current`. */
  readonly selector: string;
  /** Image and view keys, in one spelling. */
  readonly query: string;
  /** In a project, the repos whose items its maker could see. Null if nothing was hidden from them. */
  readonly repos: readonly string[] | null;
  readonly madeBy: "viewer" | "digest";
}

export interface Link extends LinkView {
  readonly id: string;
  /** A secret: whoever holds it sees the images. */
  readonly token: string;
  /** Epoch milliseconds. */
  readonly createdAt: number;
}

/** All that a link gives. */
export const LINK_FILES = ["chart.svg", "chart.png", "badge.svg"] as const;
export type LinkFile = (typeof LINK_FILES)[number];

/** Hex, as Markdown and chats leave it alone. A token has 160 random bits. */
export const isToken = (text: string): boolean => /^[\da-f]{40}$/.test(text);

export function newLink(view: LinkView, now: number): Link {
  const [id, token] = [randomBytes(6).toString("hex"), randomBytes(20).toString("hex")];
  return { ...view, id, token, createdAt: Math.round(now) };
}

export const linkUrl = (baseUrl: string, { token }: Link, file: LinkFile): string =>
  `${baseUrl}/shared/${token}/${file}`;

export function toRow({ repos, madeBy, createdAt, ...rest }: Link, host: string): LinksTable {
  return { ...rest, host, repos: JSON.stringify(repos), made_by: madeBy, created_at: createdAt };
}

export function fromRow({ id, token, name, selector, query, repos, made_by, created_at }: LinksTable): Link {
  const madeBy = made_by as Link["madeBy"];
  return { id, token, name, selector, query, repos: JSON.parse(repos), madeBy, createdAt: Number(created_at) };
}
