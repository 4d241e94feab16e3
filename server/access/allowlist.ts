import { ownerOf } from "../../shared/github/owner-name.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import { isRepoName } from "../../shared/github/repo-name.js";
import type { Config } from "../config/config.js";

export interface AllowedRepo {
  /** One spelling however it was asked for: as configured, or under `owner/*` with the name in lower case. */
  readonly name: string;
  /** It is named in the config, so a caller cannot have made it up. */
  readonly isNamed: boolean;
}

/** The repos and projects that may be served. Names are matched undecoded, so no escape or look-alike can pass for one. */
export class Allowlist {
  readonly #names: Map<string, string>;
  readonly #projects: Map<string, string>;

  constructor({ repos, projects }: Pick<Config, "repos" | "projects">) {
    this.#names = new Map(repos.map(({ name }) => [name.toLowerCase(), name]));
    this.#projects = new Map(projects.map(({ name }) => [name.toLowerCase(), name]));
  }

  /** `asked` is `owner/name` or `projects/owner/N`. Neither list opens anything of the other. */
  find(asked: string): AllowedRepo | undefined {
    const isProject = parseProjectName(asked) !== null;
    if (!isProject && !isRepoName(asked)) return undefined;
    const lower = asked.toLowerCase();
    const named = (isProject ? this.#projects : this.#names).get(lower);
    if (named) return { name: named, isNamed: true };
    if (isProject) return undefined;
    const owner = this.#names.get(`${ownerOf(lower)}/*`)?.slice(0, -2);
    return owner ? { name: owner + lower.slice(owner.length), isNamed: false } : undefined;
  }

  /** The configured spelling of an owner that has an allowed repo. */
  findOwner(asked: string): string | undefined {
    return [...this.#names.values()].find((name) => ownerOf(name) === asked.toLowerCase())?.split("/")[0];
  }
}
