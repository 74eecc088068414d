import { demandDistinct } from "../../editing/references";
import type { Renames } from "../../editing/renames";
import type { Written } from "../../sheet/columns";

/** The ids that some cells change. An emptied id stays as it was, since other parts of the line rely on it. */
export function renamesBy<Entry extends { id: string }>(
  entries: Entry[],
  cells: Written<Entry>[],
  noun: string,
): Renames {
  const typed = new Map(cells.filter(({ column, text }) => column.key === "id" && text).map((c) => [c.row, c.text]));
  const pairs = entries.map(({ id }, row): [string, string] => [id, typed.get(row) ?? id]);
  demandDistinct(
    pairs.map(([, id]) => id),
    noun,
  );
  return new Map(pairs.filter(([before, after]) => before !== after));
}

/** The ids of some rows. */
export const idsAt = (entries: { id: string }[], rows: number[]) =>
  new Set(rows.flatMap((row) => entries[row]?.id ?? []));
