import "@xyflow/react/style.css";
import { Controls, MarkerType, MiniMap, Position, ReactFlow, type ReactFlowInstance } from "@xyflow/react";
import { type KeyboardEvent, useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import type { Task } from "../../api/types";
import { COLOURS } from "../../charts/palette";
import { idsOf, isByVariant, taskWords } from "../../editing/entries";
import { useSteady } from "../../sheet/useSteady";
import { time } from "../../ui/words";
import { type Arc, arcKey } from "./arcs";
import { BOX, boundsOf, draw } from "./layout";
import { type ArcEdge, EDGE_TYPES, NODE_TYPES, type TaskNode } from "./shapes";

interface CanvasProps {
  tasks: Task[];
  arcs: Arc[];
  unit: string;
  stations?: Map<string, number>;
  task: string | null;
  arc: Arc | null;
  /** The tasks of a cycle that was refused, in their order. */
  cycle: string[] | null;
  onChooseTask: (id: string | null) => void;
  onChooseArc: (arc: Arc) => void;
  onDraw: (arc: Arc) => void;
  onDelete: (arc: Arc) => void;
}

const ZOOM = { least: 0.15, legible: 0.6, usual: 0.8, most: 1.1 };
const MARGIN = 28;
const FEW = 15;
const MANY = 150;
// Known in advance, so that boxes out of view need not be drawn to be measured.
const HANDLES = [
  { id: null, type: "target" as const, position: Position.Left, x: -5, y: BOX.height / 2 - 5, width: 10, height: 10 },
  {
    id: null,
    type: "source" as const,
    position: Position.Right,
    x: BOX.width - 5,
    y: BOX.height / 2 - 5,
    width: 10,
    height: 10,
  },
];
const ARC_COLOURS = { plain: "#8794a6", near: COLOURS.accent, cycle: COLOURS.violation };

function timeWords({ time: own }: Task, unit: string): string {
  const longest = isByVariant(own) ? Math.max(0, ...Object.values(own)) : Number(own);
  return Number.isNaN(longest) ? "" : `${isByVariant(own) ? "≤ " : ""}${time(longest, unit)}`;
}

export function Canvas({ tasks, arcs, unit, stations, task, arc, cycle, ...on }: CanvasProps) {
  const [ids, steadyArcs] = [useSteady(idsOf(tasks)), useSteady(arcs)];
  const { centres, bends } = useMemo(() => draw(ids, steadyArcs), [ids, steadyArcs]);

  const nodes = useMemo(
    () =>
      tasks.map((one): TaskNode => {
        const { x = 0, y = 0 } = centres.get(one.id) ?? {};
        return {
          id: one.id,
          type: "task",
          position: { x: x - BOX.width / 2, y: y - BOX.height / 2 },
          ...BOX,
          measured: BOX,
          handles: HANDLES,
          ariaLabel: `Task ${taskWords(one)}`,
          className: cycle?.includes(one.id) ? "in-cycle" : one.id === task ? "chosen" : undefined,
          data: { name: one.name, time: timeWords(one, unit), station: stations?.get(one.id) },
        };
      }),
    [tasks, centres, unit, stations, task, cycle],
  );
  const edges = useMemo(() => {
    const ring = cycle?.map((id, step): Arc => [id, cycle[(step + 1) % cycle.length] ?? id]) ?? [];
    const inRing = new Set(ring.map(arcKey));
    const refused = ring.at(-1);
    return [...steadyArcs, ...(refused ? [refused] : [])].map((one): ArcEdge => {
      const [id, [source, target]] = [arcKey(one), one];
      const chosen = arc !== null && id === arcKey(arc);
      const look = inRing.has(id) ? "cycle" : chosen || source === task || target === task ? "near" : "plain";
      return {
        id,
        type: "arc",
        source,
        target,
        ariaLabel: `${one === refused ? "Refused arc" : "Arc"} from ${source} to ${target}`,
        className: `arc-${look}${one === refused ? " refused" : chosen ? " chosen" : ""}`,
        markerEnd: {
          type: MarkerType.ArrowClosed,
          color: ARC_COLOURS[look],
          markerUnits: "userSpaceOnUse",
          width: 20,
          height: 20,
        },
        data: { bends: bends.get(id) ?? [] },
      };
    });
  }, [steadyArcs, bends, task, arc, cycle]);

  const frame = useRef<HTMLElement>(null);
  const [flow, setFlow] = useState<ReactFlowInstance<TaskNode, ArcEdge>>();
  const placed = useRef(false);
  /** Shows the whole graph where it stays legible; else keeps the view, unless the tasks that matter are out of it. */
  const look = useEffectEvent((refit: boolean) => {
    if (!flow || !frame.current) return;
    const { clientWidth: width, clientHeight: height } = frame.current;
    const fitting = (box: ReturnType<typeof boundsOf>) =>
      Math.min((width - 2 * MARGIN) / box.width, (height - 2 * MARGIN) / box.height, ZOOM.most);
    const centre = (box: ReturnType<typeof boundsOf>, zoom: number) =>
      flow.setViewport({
        x: width / 2 - (box.x + box.width / 2) * zoom,
        y: height / 2 - (box.y + box.height / 2) * zoom,
        zoom,
      });
    const whole = boundsOf([...centres.values()]);
    const wanted = (cycle ?? arc ?? (task === null ? [] : [task])).flatMap((id) => centres.get(id) ?? []);
    const part = boundsOf(wanted);
    const view = flow.getViewport();
    const [left, top] = [part.x * view.zoom + view.x, part.y * view.zoom + view.y];
    const inView =
      left >= 0 && top >= 0 && left + part.width * view.zoom <= width && top + part.height * view.zoom <= height;

    if (refit && fitting(whole) >= ZOOM.legible) centre(whole, fitting(whole));
    else if (wanted.length === 0 && refit) {
      const first = [...centres.values()].reduce((one, other) => (other.x < one.x ? other : one));
      const middle = whole.height * ZOOM.usual < height ? whole.y + whole.height / 2 : first.y;
      if (!placed.current || steadyArcs.length < ids.length) {
        flow.setViewport({ x: MARGIN - whole.x * ZOOM.usual, y: height / 2 - middle * ZOOM.usual, zoom: ZOOM.usual });
      }
    } else if (wanted.length > 0 && !(placed.current && inView)) {
      centre(part, Math.max(ZOOM.least, Math.min(fitting(part), Math.max(view.zoom, ZOOM.usual))));
    }
    placed.current = true;
  });
  useEffect(() => {
    if (flow && centres.size > 0) look(true);
  }, [flow, centres]);
  useEffect(() => {
    if (task !== null || cycle) look(false);
  }, [task, cycle]);

  const onKeyDown = ({ key, target }: KeyboardEvent) => {
    const shape = (target as Element).closest(".react-flow__node, .react-flow__edge");
    const id = shape?.getAttribute("data-id") ?? null;
    const focused = steadyArcs.find((one) => arcKey(one) === id);
    const doomed = focused ?? arc;
    if (key === "Escape") on.onChooseTask(null);
    else if ((key === "Delete" || key === "Backspace") && doomed) on.onDelete(doomed);
    else if (key === "Enter" && focused) on.onChooseArc(focused);
    else if (key === "Enter" && shape?.matches(".react-flow__node")) on.onChooseTask(id);
  };

  return (
    <section ref={frame} className="card graph" aria-label="Precedence graph" onKeyDown={onKeyDown}>
      <ReactFlow
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onInit={setFlow}
        minZoom={ZOOM.least}
        nodesDraggable={false}
        elementsSelectable={false}
        deleteKeyCode={null}
        connectOnClick={false}
        onlyRenderVisibleElements={tasks.length > MANY}
        onConnectEnd={(event, { fromNode }) => {
          // An arc may be dropped anywhere on a box, not only near its handle.
          const { clientX, clientY } = "changedTouches" in event ? (event.changedTouches[0] as Touch) : event;
          const to = document.elementFromPoint(clientX, clientY)?.closest(".react-flow__node")?.getAttribute("data-id");
          if (fromNode && to && to !== fromNode.id) on.onDraw([fromNode.id, to]);
        }}
        onNodeClick={(_, { id }) => on.onChooseTask(id)}
        onEdgeClick={(_, { source, target, className }) =>
          className?.includes("refused") || on.onChooseArc([source, target])
        }
        onPaneClick={() => on.onChooseTask(null)}
      >
        <Controls showInteractive={false} />
        {tasks.length > FEW && (
          <MiniMap
            pannable
            ariaLabel="Overview"
            nodeColor={ARC_COLOURS.plain}
            maskStrokeColor={COLOURS.accent}
            style={{ width: 170, height: 100 }}
          />
        )}
      </ReactFlow>
    </section>
  );
}
