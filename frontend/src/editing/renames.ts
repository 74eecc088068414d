import type { Task } from "../api/types";

/** New ids by the old ones. The editor adds up those of tasks until they are saved, so that balances can follow. */
export type Renames = Map<string, string>;

export const NO_RENAMES: Renames = new Map();

/** The renames of one edit. Renaming keeps the rows and makes every task anew; moving or inserting rows does neither. */
export function renamesBetween(before: Task[], after: Task[]): Renames {
  const kept = new Set(after);
  if (after.length < before.length || before.some((task) => kept.has(task))) return NO_RENAMES;
  const pairs = before.map(({ id }, row) => [id, after[row]?.id ?? id] as const);
  return new Map(pairs.filter(([from, to]) => from !== to));
}

export const reversed = (renames: Renames): Renames => new Map([...renames].map(([from, to]) => [to, from]));

/** One set of renames and then another, as one. */
export function chained(first: Renames, second: Renames): Renames {
  const [givenFirst, givenSecond] = [new Set(first.values()), new Set(second.values())];
  // An id can be given again only if its holder was renamed once more, or deleted.
  const onward = [...first]
    .filter(([, to]) => second.has(to) || !givenSecond.has(to))
    .map(([from, to]) => [from, second.get(to) ?? to] as const);
  const fresh = [...second].filter(([from]) => !givenFirst.has(from) && !first.has(from));
  return new Map([...onward, ...fresh].filter(([from, to]) => from !== to));
}
