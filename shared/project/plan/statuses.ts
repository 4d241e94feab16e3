import { plainName } from "../names.js";
import type { ProjectSettings } from "../settings.js";
import { type KnownField, lookOf } from "../state.js";

export interface Status {
  readonly ids: readonly string[];
  readonly name: string;
  /** The epoch second from which it counts as done: 0 for always, Infinity for never. */
  readonly doneFrom: number;
}

export const doneNames = ({ doneStatuses }: ProjectSettings): readonly string[] => doneStatuses ?? ["Done"];

/**
 * A field's options, and which count as done. One that has borne a done name stays done under another. The first to
 * bear the name was done all along; one that takes it over is done from then on, so that earlier days do not change.
 */
export function statusesOf(field: KnownField | null, settings: ProjectSettings): Status[] {
  const options = field?.options ?? [];
  const namedAt = doneNames(settings)
    .map(plainName)
    .map((name) => options.map(({ looks }) => looks.find(([, look]) => plainName(look.name) === name)?.[0] ?? Infinity))
    .map((times) => times.map((at) => (at < Infinity && at === Math.min(...times) ? 0 : at)));
  return options.map((option, index) => ({
    ids: option.ids,
    name: lookOf(option).name,
    doneFrom: Math.min(...namedAt.map((times) => times[index] as number)),
  }));
}
