import type { StationSchedule, TimedStep } from "../api/types";
import { exactTime, figure, time } from "../ui/words";
import { operatorName } from "./operators";
import type { Figure, Size } from "./Plot";
import { COLOURS, type SegmentKind } from "./palette";
import { axis, plain } from "./plotly";
import { cut, fittedLabel, kindOf, type Segment, segmentTraces, type Tasks, taskTitle } from "./segments";

interface GanttChart {
  schedule: StationSchedule;
  tasks: Tasks;
  unit: string;
  takt: number;
}

const MARGIN = { l: 84, r: 20, t: 22, b: 38 };
const THICKEST_LANE = 56;

/** One station's cycle for one variant: a lane for each operator, with machine runs as strips beneath it. */
export function ganttFigure(chart: GanttChart, size: Size): Figure {
  const { schedule, unit } = chart;
  const { loads, steps, replicas } = schedule;
  const limit = replicas * chart.takt;
  const end = Math.max(limit, ...loads.map((load) => load.time), ...steps.map((step) => step.end)) * 1.03;
  const pixels = (size.width - MARGIN.l - MARGIN.r) / end;
  const pitch = (size.height - MARGIN.t - MARGIN.b) / Math.max(1, loads.length);
  const thickness = Math.min(0.66, THICKEST_LANE / pitch);
  const segments = loads.flatMap((_, lane) =>
    laneSegments(chart, lane, (id, length) => fittedLabel(id, chart.tasks, length * pixels, thickness * pitch)),
  );
  const machines = segments
    .filter(({ kind }) => kind === "machine")
    .map((segment) => ({ ...segment, position: segment.position + thickness / 2 + 5 / pitch }));
  const manual = segments.filter(({ kind }) => kind !== "machine");
  return {
    data: [...segmentTraces(manual, "h", thickness), ...segmentTraces(machines, "h", 8 / pitch)],
    layout: {
      margin: MARGIN,
      xaxis: axis(`Time in the station (${unit})`, { range: [0, end], showline: true }),
      yaxis: axis("", {
        range: [loads.length - 0.5, -0.5],
        showgrid: false,
        tickvals: loads.map((_, lane) => lane),
        ticktext: loads.map((load) => `${load.side ? "Side" : "Operator"} ${plain(cut(operatorName(load), 7))} `),
      }),
      shapes: [
        { type: "line", x0: limit, x1: limit, yref: "paper", y0: 0, y1: 1, line: { color: COLOURS.ink, width: 1.6 } },
      ],
      annotations: [
        {
          x: limit,
          y: 1,
          yref: "paper",
          xanchor: "right",
          yanchor: "bottom",
          showarrow: false,
          text: `<b>${replicas > 1 ? `${replicas} × takt =` : "Takt"} ${exactTime(limit, unit)}</b>`,
          font: { color: COLOURS.ink },
        },
      ],
    },
  };
}

function laneSegments(
  { schedule, tasks, unit }: GanttChart,
  lane: number,
  labelOf: (task: string, length: number) => string,
): Segment[] {
  const load = schedule.loads[lane];
  if (!load) return [];
  const segments: Segment[] = [];
  const add = (kind: SegmentKind, start: number, end: number, what: string, step?: TimedStep) => {
    const length = end - start;
    const hover = `<b>${plain(what)}</b><br>${time(length, unit)}, from ${figure(start)} to ${time(end, unit)}`;
    const label = step && labelOf(step.task, length);
    segments.push({ kind, position: lane, start, length, hover, label, returning: step?.leg === "return" });
  };
  let free = 0;
  for (const step of schedule.steps.filter(({ operator }) => operator === load.operator)) {
    const title = cut(taskTitle(step.task, tasks), 90);
    add("setup", step.setup_start, step.setup_start + step.setup, `Setup for ${title}`);
    add("waiting", free + step.setup, step.start, `Waiting before ${title}`);
    add(kindOf(tasks.get(step.task)), step.start, step.manual_end, title, step);
    add("machine", step.manual_end, step.end, `Machine runs for ${title}`);
    free = step.manual_end;
  }
  add("setup", free, free + load.closing_setup, "Setup for the next workpiece");
  add("waiting", load.time - load.closing_wait, load.time, "Waiting for a machine to finish");
  return segments;
}
