import { BaseEdge, type Edge, type EdgeProps, Handle, type Node, type NodeProps, Position } from "@xyflow/react";
import type { Point } from "./layout";

export type TaskNode = Node<{ name: string; time: string; station?: number }, "task">;
export type ArcEdge = Edge<{ bends: Point[] }, "arc">;

/** Okabe and Ito's hues, lightened to carry text. Neighbouring stations differ; the number tells the rest. */
const STATION_COLOURS = ["#bcdcf2", "#f9dea3", "#b3e2d3", "#efd2e3", "#f7f2b0", "#d5d9e0"];

function TaskBox({ id, data: { name, time, station } }: NodeProps<TaskNode>) {
  const background = station && STATION_COLOURS[(station - 1) % STATION_COLOURS.length];
  return (
    <div className="task-box" style={background ? { background } : undefined} title={name}>
      <Handle type="target" position={Position.Left} isConnectableStart={false} />
      <div className="row">
        <b className="clip">{id}</b>
        {station && <span className="task-station">St. {station}</span>}
        <span className="push task-time">{time}</span>
      </div>
      <div className="task-name">{name}</div>
      <Handle type="source" position={Position.Right} />
    </div>
  );
}

function ArcLine({ sourceX, sourceY, targetX, targetY, data, markerEnd }: EdgeProps<ArcEdge>) {
  let last = { x: sourceX, y: sourceY };
  let path = `M${sourceX},${sourceY}`;
  // The last stretch is level, so that the arrow points into the box. An arc that leads back swings out below.
  for (const point of [...(data?.bends ?? []), { x: targetX - 8, y: targetY }]) {
    const [reach, sag] = point.x < last.x ? [90, 110] : [(point.x - last.x) / 2, 0];
    path += `C${last.x + reach},${last.y + sag} ${point.x - reach},${point.y + sag} ${point.x},${point.y}`;
    last = point;
  }
  return <BaseEdge path={`${path}H${targetX}`} markerEnd={markerEnd} interactionWidth={14} />;
}

export const NODE_TYPES = { task: TaskBox };
export const EDGE_TYPES = { arc: ArcLine };
