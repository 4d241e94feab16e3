import type { Digest } from "../../shared/digest/digest.js";
import { DETAILS, layOut } from "../../shared/digest/layout.js";
import type { DigestKind } from "../config/digests.js";
import { discord } from "./services/discord.js";
import { mattermost } from "./services/mattermost.js";
import type { Service } from "./services/service.js";
import { slack } from "./services/slack.js";
import { teams } from "./services/teams.js";

export const SERVICES: Readonly<Record<DigestKind, Service>> = { slack, teams, discord, mattermost };

export const UPLOAD_NAME = "chart.png";

/** A PNG to upload, or the public address of one. */
export type Chart = Buffer | string;

/** The request's JSON, in as much detail as the service takes. */
export function formatMessage(service: Service, digest: Digest, chart?: Chart): object {
  const imageUrl = typeof chart === "object" ? `attachment://${UPLOAD_NAME}` : chart;
  for (const detail of DETAILS) {
    const body = service.format(layOut(digest, detail), { status: digest.status, imageUrl });
    if (body) return body;
  }
  throw new Error(`The shortest digest is too large for ${service.name}.`);
}
