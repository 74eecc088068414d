import { useMemo } from "react";
import type { Balance } from "../../api/types";
import type { LoadChart } from "../../charts/loadFigure";
import { placedTasks } from "./edits";
import { statedTime, TaskList } from "./TaskList";
import type { Handling } from "./useHandling";

const MOST_LISTED = 100;

/** The tasks that are at no station, those whose predecessors are placed first. */
export function Tray({ balance, chart, handling }: { balance: Balance; chart: LoadChart; handling: Handling }) {
  const { tasks, unit, paint } = chart;
  const { total, ids, waits } = useMemo(() => {
    const placed = new Set(placedTasks(balance));
    const waits = (id: string) => Boolean(tasks.get(id)?.after.some((other) => !placed.has(other)));
    const ids = (paint?.found ?? [...tasks.keys()]).filter((id) => !placed.has(id));
    return { total: tasks.size - placed.size, ids: [...ids.filter((id) => !waits(id)), ...ids.filter(waits)], waits };
  }, [balance, tasks, paint]);
  const aimed = handling.carry?.target === "tray";
  return (
    <section className={total ? "tray" : "tray empty"} aria-label="Unplaced tasks" data-aimed={aimed || undefined}>
      <div className="row">
        <h3>Unplaced</h3>
        <span className="badge">{total}</span>
        {ids.length > MOST_LISTED && <span className="hint push">The first {MOST_LISTED}; find others</span>}
      </div>
      {ids.length > 0 ? (
        <TaskList
          name="tray"
          label="Tasks in the tray"
          ids={ids.slice(0, MOST_LISTED)}
          noteOf={(task) => statedTime(task, unit)}
          {...{ tasks, waits, handling }}
        />
      ) : (
        <p className="hint">{total ? "None of them is found." : "Drop tasks here to set them aside."}</p>
      )}
    </section>
  );
}
