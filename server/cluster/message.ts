import * as z from "zod";
import { parseRecord } from "../base/json.js";

const scope = z.string().min(1);
const silent = z
  .object({
    repo: z.boolean().optional(),
    issues: z.boolean().optional(),
    gone: z.array(z.int()).readonly().optional(),
  })
  .optional();

/** What replicas publish to each other. `scope` is a scope's key. Released versions pass over what they do not know. */
const message = z.discriminatedUnion("kind", [
  /** A webhook reported a change at that time. */
  z.object({ kind: z.literal("changed"), scope, at: z.number(), silent }),
  /** A webhook reported a change to the repo with this id, which a replica may know by an older name. */
  z.object({ kind: z.literal("changedById"), githubId: z.string(), name: z.string(), silent }),
  /** Access is gone. Here `scope` may be any prefix of a key. */
  z.object({ kind: z.literal("purged"), scope }),
  /** A new version of a repo's history is in the shared store. */
  z.object({ kind: z.literal("saved"), scope }),
  /** The sender needs a job done on a repo, and another replica holds that repo's lock. */
  z.object({ kind: z.literal("wanted"), scope, job: z.string() }),
  /** GitHub rate-limited a credential until that time. */
  z.object({ kind: z.literal("paused"), credential: z.string(), until: z.number() }),
  /** A session has ended, or a sign-in attempt was used. */
  z.object({ kind: z.literal("revoked"), id: z.string() }),
]);

export type Message = z.infer<typeof message>;
export type MessageOf<Kind extends Message["kind"]> = Extract<Message, { kind: Kind }>;

/** Undefined for our own messages, and for whatever is not a whole message. */
export function parseMessage(text: string, ownId: string): Message | undefined {
  const fields = parseRecord(text);
  return fields?.from === ownId ? undefined : message.safeParse(fields).data;
}
