import type { Data } from "plotly.js-basic-dist-min";
import type { Task } from "../api/types";
import { COLOURS, FILLS, type Fill, type SegmentKind } from "./palette";
import { plain } from "./plotly";

/** A stretch of time in an operator's bar or lane. `label` and `hover` are Plotly markup. */
export interface Segment {
  kind: SegmentKind;
  /** Instead of that of its kind. */
  fill?: Fill;
  returning?: boolean;
  position: number;
  start: number;
  length: number;
  label?: string;
  hover: string;
}

/** Times are exact to six decimals, so a stretch no longer than this comes from rounding a mean. */
export const ROUNDING = 1.5e-6;

export type Tasks = ReadonlyMap<string, Task>;

export const kindOf = (task: Task | undefined): SegmentKind => task?.value ?? "value_added";

export const taskTitle = (id: string, tasks: Tasks) => `${id} ${tasks.get(id)?.name ?? ""}`.trim();

const LETTER_WIDTH = 5.6;
const LINE_HEIGHT = 13;

/** Whether a box so many pixels wide has room for the ids of these tasks, written across it. */
export const idsFit = (ids: string[], width: number) => ids.every((id) => lettersIn(width) >= Math.min(id.length, 7));

const lettersIn = (width: number) => Math.floor((width - 4) / LETTER_WIDTH);

/** As much of a task's id and name as fits a box of so many pixels. */
export function fittedLabel(id: string, tasks: Tasks, width: number, height: number): string {
  const letters = lettersIn(width);
  const lines = height < LINE_HEIGHT - 2 ? 0 : Math.min(6, Math.max(1, Math.floor((height - 6) / LINE_HEIGHT)));
  if (lines < 1 || letters < Math.min(id.length, 5)) return "";
  if (letters < 7 || (lines === 1 && letters < id.length + 6)) return plain(cut(id, letters));
  return wrapped(taskTitle(id, tasks), letters, lines).map(plain).join("<br>");
}

export function cut(text: string, letters: number): string {
  return text.length > letters ? `${text.slice(0, letters - 1).trimEnd()}…` : text;
}

function wrapped(text: string, letters: number, most: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const last = lines.at(-1);
    const joins = last !== undefined && (lines.length === most || last.length + word.length < letters);
    lines.push(joins ? `${lines.pop()} ${word}` : word);
  }
  return lines.map((line) => cut(line, letters));
}

/** One bar trace for each fill, however many segments there are: Plotly's cost grows with its traces. */
export function segmentTraces(
  segments: Segment[],
  orientation: "v" | "h",
  width: number,
  { border = 1, upright = false } = {},
): Data[] {
  const groups = new Map<string, [Segment, ...Segment[]]>();
  for (const segment of segments.filter(({ length }) => length > ROUNDING)) {
    const key = `${segment.fill?.words ?? segment.kind} ${Boolean(segment.returning)}`;
    if (!groups.get(key)?.push(segment)) groups.set(key, [segment]);
  }
  return [...groups.values()].map((group) => {
    const { kind, fill, returning } = group[0];
    const { words, colour, dark, hatch } = fill ?? FILLS[kind];
    const positions = group.map((segment) => segment.position);
    const lengths = group.map((segment) => segment.length);
    return {
      type: "bar",
      name: plain(returning ? `${words}, return leg` : words),
      orientation,
      width,
      x: orientation === "v" ? positions : lengths,
      y: orientation === "v" ? lengths : positions,
      base: group.map((segment) => segment.start),
      text: group.map((segment) => segment.label ?? ""),
      textposition: "inside",
      insidetextanchor: "middle",
      textangle: upright ? -90 : 0,
      constraintext: "none",
      textfont: { size: 10, color: returning ? "#fff" : COLOURS.ink },
      hovertext: group.map((segment) => segment.hover),
      hoverinfo: "text",
      marker: {
        color: returning ? dark : colour,
        line: { color: "#fff", width: border },
        pattern: hatch && { shape: "/", bgcolor: returning ? dark : colour, fgcolor: hatch, size: 5, solidity: 0.25 },
      },
    } as Data;
  });
}
