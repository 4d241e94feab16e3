import type { ProjectState } from "../../../shared/project/state.js";
import { type FakeGitHub, startFakeGitHub } from "../github.js";
import type { Recording } from "../recording.js";
import { runWithoutSchema } from "./engine.js";
import { playProject, type Replay } from "./project.js";

export interface Demo {
  readonly github: FakeGitHub;
  /** The project's record up to the start. It takes half a second, so it is made when first asked for. */
  record(): Promise<ProjectState>;
}

/** A fake GitHub with these repositories, and with the demo's project as it stands at `now`. */
export async function startDemo(recordings: readonly Recording[], now: number): Promise<Demo> {
  const clock: Replay = { at: undefined };
  const github = await startFakeGitHub(recordings, { graphql: runWithoutSchema, now: () => clock.at ?? Date.now() });
  Array.from(playProject(github, clock, now));
  let record: Promise<ProjectState> | undefined;
  return { github, record: () => (record ??= import("./record.js").then(({ recordProject }) => recordProject(now))) };
}
