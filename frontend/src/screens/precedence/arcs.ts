import type { Line, Task } from "../../api/types";
import { type Edited, idsOf } from "../../editing/entries";
import { count } from "../../ui/words";

export type Arc = [from: string, to: string];
type Predecessors = Map<string, string[]>;

export const arcKey = (arc: Arc) => JSON.stringify(arc);

/** The arcs that can be drawn. A draft may also name tasks that do not exist. */
export function arcsOf(tasks: Task[]): Arc[] {
  const known = new Set(idsOf(tasks));
  return tasks.flatMap(({ id, after }) =>
    [...new Set(after)].filter((from) => known.has(from) && from !== id).map((from): Arc => [from, id]),
  );
}

const predecessorsOf = (tasks: Task[]): Predecessors => new Map(tasks.map(({ id, after }) => [id, after]));

/** The shortest way along the arcs from one task to another, both included. */
function way(predecessors: Predecessors, from: string, to: string): string[] | null {
  const next = new Map<string, string | undefined>([[to, undefined]]);
  for (const id of next.keys()) {
    for (const earlier of predecessors.get(id) ?? []) if (!next.has(earlier)) next.set(earlier, id);
  }
  if (!next.has(from)) return null;
  const path: string[] = [];
  for (let id: string | undefined = from; id !== undefined; id = next.get(id)) path.push(id);
  return path;
}

/** The tasks that a new arc would close into a cycle, from its end to its start. */
export const cycleWith = (tasks: Task[], [from, to]: Arc) => way(predecessorsOf(tasks), to, from);

const withPredecessors = (line: Line, predecessors: Predecessors): Line => ({
  ...line,
  tasks: line.tasks.map((task) => {
    const after = predecessors.get(task.id) ?? task.after;
    return after === task.after ? task : { ...task, after };
  }),
});

function link(predecessors: Predecessors, [from, to]: Arc) {
  predecessors.set(to, [...new Set([...(predecessors.get(to) ?? []), from])]);
  return predecessors;
}

function unlink(predecessors: Predecessors, [from, to]: Arc) {
  return predecessors.set(to, predecessors.get(to)?.filter((id) => id !== from) ?? []);
}

export const addArc = (line: Line, arc: Arc): Edited => ({
  line: withPredecessors(line, link(predecessorsOf(line.tasks), arc)),
});

export const deleteArc = (line: Line, arc: Arc): Edited => ({
  line: withPredecessors(line, unlink(predecessorsOf(line.tasks), arc)),
});

/** Frees two tasks of each other alone. Deleting their arc would also free all before it of all after it. */
export function loosenArc(line: Line, arc: Arc): Edited {
  const [from, to] = arc;
  const predecessors = unlink(predecessorsOf(line.tasks), arc);
  const detour = way(predecessors, from, to);
  const bridges = [
    ...(predecessors.get(from) ?? []).map((earlier): Arc => [earlier, to]),
    ...line.tasks.filter(({ after }) => after.includes(to)).map(({ id }): Arc => [from, id]),
  ];
  for (const bridge of bridges) if (!way(predecessors, ...bridge)) link(predecessors, bridge);
  const note = detour
    ? `The arc is gone, but “${from}” still comes before “${to}”: ${detour.join(" → ")}.`
    : `“${from}” and “${to}” may now be done in either order. All else keeps its order.`;
  return { line: withPredecessors(line, predecessors), note };
}

/** The order in which the workpiece meets the tasks today: by the current balance if it has them all, else as listed. */
export function todaysOrder({ tasks, current_balance: balance }: Line): { ids: string[]; source: string } {
  const steps = (leg: string) =>
    (balance?.stations ?? []).map((station) =>
      station.steps.filter((step) => step.leg === leg).map(({ task }) => task),
    );
  const ids = [...steps("out"), ...steps("return").reverse()].flat();
  return ids.length === tasks.length
    ? { ids, source: "the current balance" }
    : { ids: idsOf(tasks), source: "the task list" };
}

export function replaceArcs(line: Line, predecessors: Predecessors): Edited {
  const next = withPredecessors(line, predecessors);
  const before = arcsOf(line.tasks).length;
  return {
    line: next,
    note: `Drew ${count(arcsOf(next.tasks).length, "arc")}${before ? ` in place of ${before}` : ""}.`,
  };
}

/** A task and those within two arcs before and after it. */
export function around(arcs: Arc[], id: string): Set<string> {
  const step = (from: Set<string>, tail: 0 | 1) =>
    new Set([...from, ...arcs.filter((arc) => from.has(arc[tail])).map((arc) => arc[tail ? 0 : 1])]);
  const start = new Set([id]);
  return new Set([...step(step(start, 0), 0), ...step(step(start, 1), 1)]);
}
