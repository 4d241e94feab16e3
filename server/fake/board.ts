import { createHash } from "node:crypto";
import { addDays, type Day } from "../../shared/calendar/day.js";
import type { BoardQuirks } from "./board-quirks.js";
import type { FakeRepo } from "./repo.js";

export interface BoardSettings {
  /** An organisation, or one of the fake's `users`. */
  readonly owner: string;
  /** Default 1. */
  readonly number?: number;
  readonly title?: string;
  /** Default false. */
  readonly public?: boolean;
  /** Default `https://github.com`. */
  readonly webUrl?: string;
}

/** A select field's option, or an iteration. Only an iteration has dates. */
export interface Choice {
  id: string;
  name: string;
  start?: Day;
  days?: number;
}

export interface NewIteration {
  readonly title: string;
  readonly start: Day;
  /** Default 14. */
  readonly days?: number;
  /** Default: 8 hex digits. */
  readonly id?: string;
}

export interface Field {
  readonly id: string;
  name: string;
  readonly type: "ITERATION" | "NUMBER" | "SINGLE_SELECT" | "TEXT" | "DATE";
  /** Its values are kept on the issues. */
  readonly isIssueField: boolean;
  readonly choices: Choice[];
  readonly createdAt: number;
  updatedAt: number;
}

export interface Value {
  readonly value: number | string | Choice;
  readonly createdAt: number;
  readonly updatedAt: number;
}

export type Content =
  | { readonly kind: "issue"; readonly repo: FakeRepo; readonly number: number }
  | { readonly kind: "draft"; title: string; readonly assignees: readonly string[] }
  | { readonly kind: "redacted" };

/** Times are epoch milliseconds. */
export interface Item {
  readonly id: string;
  readonly position: number;
  content: Content;
  readonly values: Map<Field, Value>;
  isArchived: boolean;
  readonly createdAt: number;
  updatedAt: number;
  removedAt?: number;
}

/** What a board leaves on an issue's timeline. */
export interface BoardEvent {
  readonly type: "AddedToProjectV2" | "RemovedFromProjectV2" | "ConvertedFromDraft" | "ProjectV2ItemStatusChanged";
  readonly at: number;
  readonly previousStatus?: string;
  readonly status?: string;
}

/** By field name: a number, a text, an option's name or an iteration's title. Null clears the value. */
export type Values = Readonly<Record<string, number | string | null>>;

const STATUS = "Status";

/**
 * A project inside the fake; `github.addBoard` makes one. Edits happen at the fake's time, and leave the events and
 * times that GitHub's would. Items go by their node ids, fields and options by name, and iterations by title.
 */
export class FakeBoard {
  readonly id: string;
  readonly owner: string;
  readonly number: number;
  readonly webUrl: string;
  readonly createdAt: number;
  /** These three may be set at any time. */
  title: string;
  public: boolean;
  quirks: BoardQuirks = {};
  readonly fields: Field[] = [];
  /** In the board's order. Removed ones stay here, with `removedAt`. */
  readonly items = new Map<string, Item>();
  /** The times of the edits that moved the project's `updatedAt`. */
  readonly editedAt: number[];
  readonly now: () => number;
  readonly #events = new Map<string, BoardEvent[]>();
  readonly #latestItems = new Map<string, Item>();
  #lastId = 0;

  constructor(settings: BoardSettings, now: () => number) {
    this.owner = settings.owner;
    this.number = settings.number ?? 1;
    this.title = settings.title ?? `Project ${this.number}`;
    this.public = settings.public ?? false;
    this.webUrl = settings.webUrl ?? "https://github.com";
    this.now = now;
    this.createdAt = now();
    this.editedAt = [this.createdAt];
    this.id = `PVT_${this.#newId()}`;
  }

  /** As the config's `projects` and a token's grant spell it. */
  get name(): string {
    return `${this.owner}/${this.number}`;
  }

  addField(name: string, type: "NUMBER" | "TEXT" | "DATE" = "NUMBER"): void {
    this.#addField(name, type);
  }

  /** The one named Status leaves status events. */
  addSelectField(name: string, options: readonly string[]): void {
    this.#addField(name, "SINGLE_SELECT");
    for (const option of options) this.addOption(name, option);
  }

  addIterationField(name: string, iterations: readonly NewIteration[]): void {
    this.#addField(name, "ITERATION");
    for (const iteration of iterations) this.addIteration(name, iteration);
  }

  /** A column that shows the issue field of that name: a select if it has options, else a number. */
  addIssueField(name: string, options?: readonly string[]): void {
    this.#addField(name, options ? "SINGLE_SELECT" : "NUMBER", true);
    for (const option of options ?? []) this.addOption(name, option);
  }

  addOption(field: string, name: string): void {
    this.#editField(field).choices.push({ id: this.#newId(), name });
  }

  addIteration(field: string, { title, start, days = 14, id = this.#newId() }: NewIteration): void {
    this.#editField(field).choices.push({ id, name: title, start, days });
  }

  renameField(from: string, to: string): void {
    this.#editField(from).name = to;
  }

  removeField(name: string): void {
    const field = this.#editField(name);
    this.fields.splice(this.fields.indexOf(field), 1);
    for (const { values } of this.items.values()) values.delete(field);
  }

  /** No item's times move, and earlier status events keep the old name. */
  renameOption(field: string, from: string, to: string): void {
    this.choice(this.#editField(field).name, from).name = to;
  }

  editIteration(field: string, title: string, changes: Partial<Omit<NewIteration, "id">>): void {
    const iteration = this.choice(this.#editField(field).name, title);
    const { title: name = title, start = iteration.start, days = iteration.days } = changes;
    Object.assign(iteration, { name, start, days });
  }

  /** Deletes an option or an iteration. Items that held it lose their value. */
  removeChoice(name: string, choiceName: string): void {
    const field = this.#editField(name);
    const choice = this.choice(name, choiceName);
    field.choices.splice(field.choices.indexOf(choice), 1);
    for (const { values } of this.items.values()) if (values.get(field)?.value === choice) values.delete(field);
  }

  /** As rewriting a field through the API does: its options or iterations get new ids, and every value is cleared. */
  renewField(name: string, { keepValues = false } = {}): void {
    const field = this.#editField(name);
    for (const choice of field.choices) choice.id = this.#newId();
    if (!keepValues) for (const { values } of this.items.values()) values.delete(field);
  }

  /** Adds an issue or a pull request, and gives the item's id. One that was removed comes back under a new id. */
  add(repo: FakeRepo, number: number, values: Values = {}): string {
    if (!repo.issues.has(number)) this.#missing(`way to add ${repo.name}#${number}, which does not exist`);
    const item = this.itemOf(repo, number) ?? this.#addItem({ kind: "issue", repo, number });
    this.set(item.id, values);
    return item.id;
  }

  addDraft(title: string, values: Values = {}, assignees: readonly string[] = []): string {
    const { id } = this.#addItem({ kind: "draft", title, assignees });
    this.set(id, values);
    return id;
  }

  /** An item of a repository that no token may see. */
  addRedacted(values: Values = {}): string {
    const { id } = this.#addItem({ kind: "redacted" });
    this.set(id, values);
    return id;
  }

  /** Sets or clears values. An issue field's is set on the issue, which moves none of the board's times. */
  set(id: string, values: Values): void {
    const item = this.item(id);
    for (const [name, given] of Object.entries(values)) {
      const field = this.field(name);
      const value = given !== null && field.choices.length > 0 ? this.choice(name, String(given)) : given;
      if (field.isIssueField) {
        if (item.content.kind === "issue") item.content.repo.setIssueField(item.content.number, name, given);
        continue;
      }
      const before = item.values.get(field);
      if (value === (before?.value ?? null) && !this.quirks.equalValueCounts) continue;
      const previousStatus = String(this.get(id, name) ?? "");
      const at = this.#touch(item);
      if (value === null) item.values.delete(field);
      else item.values.set(field, { value, createdAt: before?.createdAt ?? at, updatedAt: at });
      if (name === STATUS && previousStatus !== (given ?? "") && !this.quirks.noStatusEvents) {
        this.#addEvent(item, { type: "ProjectV2ItemStatusChanged", previousStatus, status: String(given ?? "") });
      }
    }
  }

  /** What `set` was given, under today's names. */
  get(id: string, name: string): number | string | null {
    const { values, content } = this.item(id);
    const field = this.field(name);
    if (field.isIssueField) return content.kind === "issue" ? content.repo.issueField(content.number, name) : null;
    const value = values.get(field)?.value ?? null;
    return typeof value === "object" ? (value?.name ?? null) : value;
  }

  /** Closes the item's issue and sets its status, as a project's default workflow does. `repo.close` does only the first. */
  finish(id: string, status = "Done"): void {
    const { content } = this.item(id);
    if (content.kind === "issue") content.repo.close(content.number);
    this.set(id, { [STATUS]: status });
  }

  /** Unlike `repo.retitle`, this moves the project's `updatedAt`. */
  retitle(id: string, title: string): void {
    const item = this.item(id);
    if (item.content.kind === "issue") item.content.repo.retitle(item.content.number, title);
    if (item.content.kind === "draft") item.content.title = title;
    this.#touch(item);
  }

  remove(id: string): void {
    const item = this.item(id);
    item.removedAt = this.#touch(item);
    this.#addEvent(item, { type: "RemovedFromProjectV2" });
  }

  archive(id: string): void {
    this.#touch(Object.assign(this.item(id), { isArchived: true }));
  }

  restore(id: string): void {
    this.#touch(Object.assign(this.item(id), { isArchived: false }));
  }

  /** Turns a draft into an issue, and gives its number. The item keeps its id and its values. */
  convert(id: string, repo: FakeRepo): number {
    const item = this.item(id);
    if (item.content.kind !== "draft") return this.#missing(`draft ${id}`);
    const number = repo.addIssue({ title: item.content.title, assignees: item.content.assignees });
    item.content = { kind: "issue", repo, number };
    this.#latestItems.set(keyOf(repo, number), item);
    this.#touch(item);
    this.#addEvent(item, { type: "ConvertedFromDraft" });
    return number;
  }

  item(id: string): Item {
    const item = this.items.get(id);
    return item && exists(item) ? item : this.#missing(`item ${id}`);
  }

  itemOf(repo: FakeRepo, number: number): Item | undefined {
    const item = this.#latestItems.get(keyOf(repo, number));
    return item && exists(item) ? item : undefined;
  }

  field(name: string): Field {
    return this.fields.find((field) => field.name === name) ?? this.#missing(`field ${name}`);
  }

  /** An option or an iteration, with its id. */
  choice(field: string, name: string): Choice {
    return this.field(field).choices.find((choice) => choice.name === name) ?? this.#missing(`${field} ${name}`);
  }

  eventsOf(repo: FakeRepo, number: number): readonly BoardEvent[] {
    return this.#events.get(keyOf(repo, number)) ?? [];
  }

  #addField(name: string, type: Field["type"], isIssueField = false): void {
    const at = this.#touch();
    const id = `PVTF_${this.#newId()}`;
    this.fields.push({ id, name, type, isIssueField, choices: [], createdAt: at, updatedAt: at });
  }

  #editField(name: string): Field {
    return Object.assign(this.field(name), { updatedAt: this.#touch() });
  }

  #addItem(content: Content): Item {
    const at = this.#touch();
    const id = `PVTI_${this.#newId()}${this.items.size}`;
    const position = this.items.size;
    const item: Item = { id, position, content, values: new Map(), isArchived: false, createdAt: at, updatedAt: at };
    this.items.set(id, item);
    if (content.kind === "issue") this.#latestItems.set(keyOf(content.repo, content.number), item);
    this.#addEvent(item, { type: "AddedToProjectV2" });
    return item;
  }

  #addEvent({ content }: Item, event: Omit<BoardEvent, "at">): void {
    if (content.kind !== "issue") return;
    const { repo, number } = content;
    this.#events.set(keyOf(repo, number), [...this.eventsOf(repo, number), { ...event, at: this.now() }]);
  }

  #touch(item?: Item): number {
    const at = this.now();
    if (item && !this.quirks.itemMissesEdits) item.updatedAt = at;
    if (!this.quirks.projectMissesEdits && this.editedAt.at(-1) !== at) this.editedAt.push(at);
    return at;
  }

  #newId(): string {
    return createHash("sha1")
      .update(`${this.name} ${this.#lastId++}`)
      .digest("hex")
      .slice(0, 8);
  }

  #missing(what: string): never {
    throw new Error(`The fake project ${this.name} has no ${what}.`);
  }
}

const keyOf = (repo: FakeRepo, number: number): string => `${repo.id} ${number}`;

/** Deleting an issue deletes its item too. */
export const exists = ({ removedAt, content }: Item): boolean =>
  removedAt === undefined && (content.kind !== "issue" || content.repo.issues.has(content.number));

/** `count` iterations back to back, titled Sprint 1 and so on. */
export const sprintsFrom = (start: Day, count: number, days = 14): NewIteration[] =>
  Array.from({ length: count }, (_, i) => ({ title: `Sprint ${i + 1}`, start: addDays(start, i * days), days }));
