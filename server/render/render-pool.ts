import { DAY_MS } from "../../shared/calendar/day.js";
import type { Plan, SnapshotData } from "../../shared/snapshot/types.js";
import { LIMITS } from "../base/limits.js";
import { PNG_TYPE } from "../cache/body.js";
import type { Partition } from "../cache/partitioned-lru.js";
import { type Requester, TaskQueue } from "../workers/queue.js";
import { type Script, Thread, type ThreadDependencies } from "../workers/thread.js";
import type { Renderer } from "./formats.js";
import { type Content, type RenderTask, renderFile } from "./render-file.js";

const SCRIPT: Script<RenderTask, Content> = {
  locate: () => new URL(import.meta.url.endsWith(".ts") ? "worker.ts" : "worker.js", import.meta.url),
  run: renderFile,
};

/** Up to these sizes, a plan's Report and chart take about 20 ms at most. */
const SMALL_PLAN = { issues: 1000, days: 1000 };

export const partitionOf = ({ variant }: Renderer): Partition => (variant ? "custom" : "standard");

/**
 * Decides where a file is rendered. Callers can make up custom files without end, so those have a thread and a queue
 * of their own, and cannot delay the standard ones. A small plan's standard files need no thread, except its PNG.
 */
export class RenderPool {
  readonly #queues: Record<Partition, TaskQueue>;
  readonly #threads: Record<Partition, Thread<RenderTask, Content>>;

  constructor(deps: ThreadDependencies) {
    const { standard, custom } = LIMITS.renderQueues;
    this.#queues = { standard: new TaskQueue(standard, deps), custom: new TaskQueue(custom, deps) };
    this.#threads = { standard: new Thread(SCRIPT, deps), custom: new Thread(SCRIPT, deps) };
  }

  /** How many files are waiting or being rendered. */
  get lengths(): Record<Partition, number> {
    return { standard: this.#queues.standard.length, custom: this.#queues.custom.length };
  }

  /** Starts the worker that a file is sure to need, so that its start overlaps the wait for GitHub. */
  warm(renderer: Renderer): void {
    if (alwaysNeedsWorker(renderer)) this.#threads[partitionOf(renderer)].warm();
  }

  /** `mask` is applied to the Snapshot when the task's turn has come, so a task that is refused or waiting holds no copy. */
  render(task: RenderTask, requester: Requester, mask?: (snapshot: SnapshotData) => SnapshotData): Promise<Content> {
    const masked = (): RenderTask => (mask && task.snapshot ? { ...task, snapshot: mask(task.snapshot) } : task);
    if (isCheap(task)) return renderFile(masked());
    const partition = partitionOf(task.renderer);
    return this.#queues[partition].run(async () => withBuffer(await this.#threads[partition].run(masked())), requester);
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.#threads).map((thread) => thread.close()));
  }
}

const alwaysNeedsWorker = ({ variant, type }: Renderer): boolean => variant !== "" || type === PNG_TYPE;

function isCheap({ renderer, snapshot, now }: RenderTask): boolean {
  // Copying a Snapshot to a thread takes as long as writing it.
  if (!renderer.report) return true;
  if (!snapshot) return renderer.type !== PNG_TYPE;
  if (alwaysNeedsWorker(renderer)) return false;
  return isSmallPlan(snapshot, now);
}

/** Whether its Report is quick enough to build on the main thread. */
export function isSmallPlan(snapshot: SnapshotData, now: number): boolean {
  const plans = [snapshot, ...(snapshot.earlier ?? [])];
  const sum = (figure: (plan: Plan) => number): number => plans.reduce((total, plan) => total + figure(plan), 0);
  return sum(({ issues }) => issues.length) <= SMALL_PLAN.issues && sum((plan) => daysOf(plan, now)) <= SMALL_PLAN.days;
}

function daysOf({ milestone: { start, createdAt, due, closedAt } }: Plan, now: number): number {
  const times = [start, createdAt, due].flatMap((date) => (date ? Date.parse(date) : []));
  times.push(closedAt ? Date.parse(closedAt) : now);
  return (Math.max(...times) - Math.min(...times)) / DAY_MS;
}

/** A Buffer arrives from another thread as a plain Uint8Array. */
function withBuffer(content: Content): Content {
  const { buffer, byteOffset, length } = content.body.bytes;
  return { ...content, body: { ...content.body, bytes: Buffer.from(buffer, byteOffset, length) } };
}
