import { setImmediate as yieldToOthers } from "node:timers/promises";
import type { Fetch } from "../../../shared/github/fetch.js";
import { spellProjectName } from "../../../shared/github/project-name.js";
import type { ProjectState } from "../../../shared/project/state.js";
import { ProjectTracker } from "../../../shared/project/tracker.js";
import { FakeBoard } from "../board.js";
import { type GraphqlEngine, graphqlRoot } from "../graphql.js";
import { FakeRepo } from "../repo.js";
import { DEMO_PROJECT } from "./cast.js";
import { runWithoutSchema } from "./engine.js";
import { playProject, type Replay } from "./project.js";

/**
 * What a server would have recorded of the demo's project by `now`: the real tracker polls a copy of it while its edits
 * are played. Queries go straight to the engine, as HTTP would take most of the time.
 */
export async function recordProject(now: number, engine: GraphqlEngine = runWithoutSchema): Promise<ProjectState> {
  const clock: Replay = { at: now };
  const time = (): number => clock.at ?? now;
  const repos: FakeRepo[] = [];
  const boards: FakeBoard[] = [];
  const added = <Item>(list: Item[], item: Item): Item => {
    list.push(item);
    return item;
  };
  const fetch: Fetch = async (_, { body = "" }) => {
    const root = graphqlRoot({ repos, boards, users: [] }, { kind: "user", login: "demo", token: "" });
    return {
      status: 200,
      headers: { get: () => null },
      text: async () => JSON.stringify(engine(JSON.parse(body), root)),
    };
  };
  const tracker = new ProjectTracker({ project: spellProjectName(DEMO_PROJECT), fetch, now: time });
  const play = playProject(
    {
      addRepo: (recording) => added(repos, new FakeRepo(recording, time)),
      addBoard: (settings) => added(boards, new FakeBoard(settings, time)),
    },
    clock,
    now,
  );
  for (const _ of play) {
    await tracker.poll();
    await yieldToOthers();
  }
  return tracker.state;
}
