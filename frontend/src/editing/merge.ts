/** The three-way merge of two lines that grew from one. It serves colleagues' edits, and undo. */

import type { Line } from "../api/types";
import { idsAfter, idsOf, own } from "./entries";
import { renameTasks, renameVariants } from "./references";
import type { Renames } from "./renames";

export type Side = "mine" | "theirs";

/** One value that both changed, in different ways. An absent value was deleted. */
export interface Collision {
  path: string[];
  mine: unknown;
  theirs: unknown;
}

type Choose = (collision: Collision) => Side;
type Fields = Record<string, unknown>;

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function same(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (Array.isArray(one) && Array.isArray(other)) {
    return one.length === other.length && one.every((item, index) => same(item, other[index]));
  }
  if (!isFields(one) || !isFields(other)) return false;
  const keys = Object.keys(one);
  return keys.length === Object.keys(other).length && keys.every((key) => same(one[key], own(other, key)));
}

/** The fields in which a line differs from its base. */
export const changedFields = (base: Line, line: Line) =>
  (Object.keys(line) as (keyof Line)[]).filter((field) => field !== "revision" && !same(base[field], line[field]));

export const fieldsOf = (line: Line, fields: (keyof Line)[]): Partial<Line> =>
  Object.fromEntries(fields.map((field) => [field, line[field]]));

export function merge(base: Line, mine: Line, theirs: Line, choose: Choose): Line {
  const level = (line: Line) => ({ ...line, revision: theirs.revision });
  return mergeValue(level(base), level(mine), theirs, [], choose) as Line;
}

export function collisionsOf(base: Line, mine: Line, theirs: Line): Collision[] {
  const found: Collision[] = [];
  merge(base, mine, theirs, (collision) => {
    found.push(collision);
    return "mine";
  });
  return found;
}

/** Where both added a different task or variant under one id, mine gets the next free one, so that both stay. */
export function makeRoom(base: Line, mine: Line, theirs: Line): { line: Line; tasks: Renames; variants: Renames } {
  const renamesIn = (field: "tasks" | "variants") => {
    const old = new Set(idsOf(base[field]));
    const others = new Map(theirs[field].map((entry) => [entry.id, entry]));
    const next = idsAfter([...idsOf(mine[field]), ...others.keys()], field === "variants" ? "Variant " : "");
    const clashing = mine[field].filter((one) => !old.has(one.id) && !same(others.get(one.id) ?? one, one));
    return new Map(clashing.map(({ id }) => [id, next()]));
  };
  const [tasks, variants] = [renamesIn("tasks"), renamesIn("variants")];
  return { line: renameVariants(renameTasks(mine, tasks), variants), tasks, variants };
}

function mergeValue(base: unknown, mine: unknown, theirs: unknown, path: string[], choose: Choose): unknown {
  if (same(base, mine)) return theirs;
  if (same(base, theirs) || same(mine, theirs)) return mine;
  // Half of one balance and half of another would be neither.
  if (isFields(base) && isFields(mine) && isFields(theirs) && path[0] !== "current_balance") {
    const keys = [...new Set([...Object.keys(theirs), ...Object.keys(mine)])];
    const merged = keys.map((key) => [
      key,
      mergeValue(own(base, key), own(mine, key), own(theirs, key), [...path, key], choose),
    ]);
    return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
  }
  const keyOf = keyFor(path);
  if (keyOf && Array.isArray(base) && Array.isArray(mine) && Array.isArray(theirs)) {
    const [old, my, their] = [base, mine, theirs].map((list) => keyed(list, base, keyOf)) as [Keyed, Keyed, Keyed];
    return mergedOrder(my, their)
      .map((key) => mergeValue(old.get(key), my.get(key), their.get(key), [...path, key], choose))
      .filter((entry) => entry !== undefined);
  }
  return choose({ path, mine, theirs }) === "mine" ? mine : theirs;
}

type Keyed = Map<string, unknown>;
type KeyOf = (entry: unknown, position: number) => string;

/** What identifies an entry of the list at a path. Other lists are merged as a whole. */
function keyFor(path: string[]): KeyOf | undefined {
  const field = path.join("/");
  if (field === "tasks" || field === "variants") return (entry) => (entry as { id: string }).id;
  if (field === "stations") return (_, position) => String(position + 1);
  if (field === "rules") return (entry) => `${(entry as Fields).type}: ${(entry as Fields).tasks}`;
  if (path[0] === "setups" && path.length === 2) return (entry) => (entry as string[]).slice(0, 2).join(" to ");
  const isSet = path.length === 3 && ["after", "options", "requires", "equipment", "provides"].includes(path[2] ?? "");
  return isSet ? String : undefined;
}

/** An entry that stands where a like one has vanished is that one, renamed. */
function keyed(list: unknown[], base: unknown[], keyOf: KeyOf): Keyed {
  const [keys, oldKeys] = [list.map(keyOf), base.map(keyOf)];
  const [present, old] = [new Set(keys), new Set(oldKeys)];
  const entries: Keyed = new Map();
  for (const [position, entry] of list.entries()) {
    const [before, oldKey = ""] = [base[position], oldKeys[position]];
    let key = keys[position] ?? "";
    const alike = isFields(entry) && isFields(before) && entry.name === before.name && entry.type === before.type;
    if (alike && !old.has(key) && !present.has(oldKey)) key = oldKey;
    while (entries.has(key)) key += " ";
    entries.set(key, entry);
  }
  return entries;
}

/** Their order, with each entry that only I have before the one that follows it in mine. */
function mergedOrder(mine: Keyed, theirs: Keyed): string[] {
  const ahead = new Map<string, string[]>();
  let waiting: string[] = [];
  for (const key of mine.keys()) {
    if (theirs.has(key)) {
      ahead.set(key, waiting);
      waiting = [];
    } else waiting.push(key);
  }
  return [...theirs.keys()].flatMap((key) => [...(ahead.get(key) ?? []), key]).concat(waiting);
}
