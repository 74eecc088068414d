import { Graph, layout } from "@dagrejs/dagre";
import { type Arc, arcKey } from "./arcs";

export interface Point {
  x: number;
  y: number;
}

export interface Drawing {
  /** The middle of each task's box. */
  centres: Map<string, Point>;
  /** By `arcKey`, the points by which an arc passes the boxes between its ends. */
  bends: Map<string, Point[]>;
}

export const BOX = { width: 148, height: 60 };
const GAP = { x: 64, y: 12 };
/** dagre's time grows steeply with the tasks and the columns that arcs cross. */
const MOST_FOR_DAGRE = 600;

export function draw(ids: string[], arcs: Arc[]): Drawing {
  const predecessors = new Map(ids.map((id): [string, string[]] => [id, []]));
  for (const [from, to] of arcs) predecessors.get(to)?.push(from);
  const depths = depthsOf(predecessors, arcs);
  const depth = (id: string) => depths.get(id) ?? 0;
  const size = arcs.reduce((sum, [from, to]) => sum + Math.abs(depth(to) - depth(from)), ids.length);

  const tied = new Set(arcs.flat());
  const linked = ids.filter((id) => tied.has(id));
  const drawing = size <= MOST_FOR_DAGRE ? byDagre(linked, arcs) : inColumns(linked, predecessors, depth);
  addLoose(
    drawing.centres,
    ids.filter((id) => !tied.has(id)),
  );
  return drawing;
}

/** The most arcs that lead to each task. Tasks on a cycle keep the depth that they have reached. */
function depthsOf(predecessors: Map<string, string[]>, arcs: Arc[]): Map<string, number> {
  const successors = new Map([...predecessors.keys()].map((id): [string, string[]] => [id, []]));
  for (const [from, to] of arcs) successors.get(from)?.push(to);
  const waiting = new Map([...predecessors].map(([id, { length }]) => [id, length]));
  const ready = [...waiting.keys()].filter((id) => !waiting.get(id));
  const depths = new Map<string, number>();
  for (const id of ready) {
    for (const next of successors.get(id) ?? []) {
      depths.set(next, Math.max(depths.get(next) ?? 0, (depths.get(id) ?? 0) + 1));
      waiting.set(next, (waiting.get(next) ?? 0) - 1);
      if (!waiting.get(next)) ready.push(next);
    }
  }
  return depths;
}

function byDagre(ids: string[], arcs: Arc[]): Drawing {
  // dagre keeps its nodes in plain objects, so it gets positions and not the user's ids.
  const names = new Map(ids.map((id, position) => [id, `n${position}`]));
  const name = (id: string) => names.get(id) ?? "";
  const graph = new Graph().setGraph({ rankdir: "LR", ranksep: GAP.x, nodesep: GAP.y, edgesep: 6 });
  for (const id of ids) graph.setNode(name(id), { ...BOX });
  for (const [from, to] of arcs) graph.setEdge(name(from), name(to), {});
  if (ids.length > 0) layout(graph);
  const passes = ([from, to]: Arc): Point[] => {
    // Its points alternate between the gaps and the columns of boxes; an arc runs level through a column.
    const columns = (graph.edge(name(from), name(to)).points as Point[]).slice(1, -1).filter((_, step) => step % 2);
    return columns.flatMap(({ x, y }) => [-1, 1].map((side) => ({ x: x + (side * BOX.width) / 2, y })));
  };
  return {
    centres: new Map(ids.map((id) => [id, graph.node(name(id)) as Point])),
    bends: new Map(arcs.map((arc) => [arcKey(arc), passes(arc)])),
  };
}

/** A column for each depth, in which the tasks stand in the order of their predecessors' heights. */
function inColumns(ids: string[], predecessors: Map<string, string[]>, depth: (id: string) => number): Drawing {
  const columns: string[][] = [];
  for (const id of ids) {
    columns[depth(id)] ??= [];
    columns[depth(id)]?.push(id);
  }
  const centres = new Map<string, Point>();
  const height = (id: string) => {
    const heights = predecessors.get(id)?.map((earlier) => centres.get(earlier)?.y ?? 0) ?? [];
    return heights.reduce((sum, y) => sum + y, 0) / (heights.length || 1);
  };
  columns.forEach((column, step) => {
    column.sort((one, other) => height(one) - height(other));
    for (const [row, id] of column.entries()) {
      centres.set(id, { x: step * (BOX.width + 1.5 * GAP.x), y: (row - column.length / 2) * (BOX.height + GAP.y) });
    }
  });
  return { centres, bends: new Map() };
}

/** Tasks without arcs stand in a block beneath the graph. */
function addLoose(centres: Map<string, Point>, loose: string[]) {
  const { x, y, height } = boundsOf([...centres.values()]);
  const top = y + height + BOX.height + GAP.y;
  const across = Math.max(4, Math.ceil(Math.sqrt(loose.length / 2)));
  for (const [position, id] of loose.entries()) {
    centres.set(id, {
      x: x + BOX.width / 2 + (position % across) * (BOX.width + GAP.x),
      y: top + Math.floor(position / across) * (BOX.height + 2 * GAP.y),
    });
  }
}

/** The rectangle around the boxes at some centres. */
export function boundsOf(centres: Point[]) {
  if (centres.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  const [xs, ys] = [centres.map(({ x }) => x), centres.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs) - BOX.width / 2, Math.min(...ys) - BOX.height / 2];
  return { x, y, width: Math.max(...xs) + BOX.width / 2 - x, height: Math.max(...ys) + BOX.height / 2 - y };
}
