import { GripVertical, Pin } from "lucide-react";
import { useEffect, useRef } from "react";
import type { Task } from "../../api/types";
import { type Tasks, taskTitle } from "../../charts/segments";
import { figure, time } from "../../ui/words";
import type { Handling } from "./useHandling";

/** A task's time as the line states it: one figure, or the range over the variants that have one. */
export function statedTime(task: Task, unit: string): string {
  const times = typeof task.time === "number" ? [task.time] : Object.values(task.time).filter(Boolean);
  const [low, high] = times.length ? [Math.min(...times), Math.max(...times)] : [0, 0];
  return `${low < high ? `${figure(low)}–` : ""}${time(high, unit)}`;
}

interface TaskListProps {
  name: "tray" | "station";
  label: string;
  ids: string[];
  tasks: Tasks;
  noteOf: (task: Task) => string;
  waits?: (id: string) => boolean;
  handling: Handling;
}

/** Tasks as rows, to be selected and carried like those on the chart. */
export function TaskList({ name, label, ids, tasks, noteOf, waits, handling }: TaskListProps) {
  const list = useRef<HTMLDivElement>(null);
  const beside = (task: string, key: string) => ids[ids.indexOf(task) + (/Down|Right/.test(key) ? 1 : -1)];
  const group = { name, tasks: ids, beside, keepsStation: name === "station" };
  const { cursor } = handling;
  useEffect(() => {
    if (cursor !== undefined) list.current?.querySelector("[data-cursor]")?.scrollIntoView({ block: "nearest" });
  }, [cursor]);
  return (
    // biome-ignore lint/a11y/useAriaPropsSupportedByRole: the role comes with the list's props.
    <div ref={list} className="task-list" aria-label={label} {...handling.listProps(group)}>
      {ids.map((id) => {
        const task = tasks.get(id);
        return (
          <div
            key={id}
            className={waits?.(id) ? "task-row waits" : "task-row"}
            title={`${taskTitle(id, tasks)}${waits?.(id) ? "\nA predecessor is not placed yet" : ""}`}
            {...handling.taskProps(group, id)}
          >
            {handling.pinned.has(id) ? <Pin /> : <GripVertical />}
            <span className="clip">{taskTitle(id, tasks)}</span>
            <span className="hint push">{task && noteOf(task)}</span>
          </div>
        );
      })}
    </div>
  );
}
