import type { Layout } from "../../../shared/digest/layout.js";
import type { ShownStatus } from "../../../shared/report/wording.js";

/** A chat service's incoming webhook. */
export interface Service {
  readonly name: string;
  /** It takes the chart as a file beside the message. The others fetch it from an address. */
  readonly takesUpload?: true;
  /** Parameters that are added to the webhook's address. */
  readonly query?: Readonly<Record<string, string>>;
  /** The request's body, or null if it would pass one of the service's limits. */
  format(layout: Layout, extras: { status: ShownStatus; imageUrl: string | undefined }): object | null;
}

const COLORS: Partial<Record<ShownStatus, string>> = {
  done: "#1a7f37",
  "on-track": "#1a7f37",
  "at-risk": "#bf8700",
  "carried-over": "#bf8700",
  late: "#cf222e",
};

/** The colour of the bar beside a message. */
export const colorOf = (status: ShownStatus): string => COLORS[status] ?? "#6e7781";
