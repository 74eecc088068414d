import { CircleAlert, Pin } from "lucide-react";
import type { OperatorLoad } from "../../api/types";
import type { LoadChart, LoadScale } from "../../charts/loadFigure";
import { operatorTitle } from "../../charts/operators";
import { taskTitle } from "../../charts/segments";
import { time } from "../../ui/words";
import { extents } from "./slots";
import type { Handling } from "./useHandling";

/** Pixels. Even a task that takes no time can be picked. */
const THINNEST = 4;

interface TaskMarksProps {
  chart: LoadChart;
  /** All of the line, of which the chart may show a stretch. */
  slots: OperatorLoad[];
  scale: LoadScale;
  handling: Handling;
}

function beside(slots: OperatorLoad[], task: string, key: string): string | undefined {
  const bars = slots.map((slot) => slot.steps.map((step) => step.task)).filter((bar) => bar.length);
  const across = bars.findIndex((bar) => bar.includes(task));
  const up = bars[across]?.indexOf(task) ?? 0;
  if (key === "ArrowUp" || key === "ArrowDown") return bars[across]?.[up + (key === "ArrowUp" ? 1 : -1)];
  const next = bars[across + (key === "ArrowRight" ? 1 : -1)];
  return next?.[up] ?? next?.at(-1);
}

/** A handle over each task of the chart. */
export function TaskMarks({ chart, slots, scale: { pitch, pixels, width }, handling }: TaskMarksProps) {
  const tasks = chart.loads.flatMap((load) => load.steps.map((step) => step.task));
  const group = { name: "board", tasks, beside: (task: string, key: string) => beside(slots, task, key) };
  return (
    // biome-ignore lint/a11y/useAriaPropsSupportedByRole: the role comes with the list's props.
    <div ref={handling.board} className="task-marks" aria-label="Tasks on the chart" {...handling.listProps(group)}>
      {chart.loads.flatMap((load, position) =>
        extents(load).map(({ task, leg, start, end }) => {
          const [pinned, fault] = [handling.pinned.has(task), handling.faults.get(task)];
          const place = `${operatorTitle(load, chart.crews)}${leg === "return" ? ", return leg" : ""}`;
          const facts = [time(end - start, chart.unit), place, pinned && "Pinned", fault];
          const height = (end - start) * pixels;
          return (
            <div
              key={task}
              className={height < THINNEST ? "task-mark thin" : "task-mark"}
              title={[taskTitle(task, chart.tasks), ...facts].filter(Boolean).join("\n")}
              style={{
                left: (position + 0.5 - width / 2) * pitch,
                width: width * pitch,
                bottom: start * pixels,
                height: Math.max(THINNEST, height),
              }}
              {...handling.taskProps(group, task)}
            >
              {fault && <CircleAlert className="fault-mark" />}
              {pinned && <Pin className="pin-mark" />}
            </div>
          );
        }),
      )}
    </div>
  );
}
