import type { LoadChart } from "../../charts/loadFigure";
import { taskTitle } from "../../charts/segments";
import { count } from "../../ui/words";

const MOST_NAMED = 4;

interface FoundProps {
  chart: LoadChart;
  found: string[];
  onPick: (task: string, station: number | undefined) => void;
}

/** What a search has found, in the place of the legend. */
export function Found({ chart: { loads, tasks }, found, onPick }: FoundProps) {
  return (
    <div className="row found">
      <span className="hint" role="status">
        {found.length ? count(found.length, "task") : "No task"} found
      </span>
      {found.slice(0, MOST_NAMED).map((id) => {
        const station = loads.find((load) => load.steps.some((step) => step.task === id))?.station;
        return (
          <button key={id} type="button" className="button small" onClick={() => onPick(id, station)}>
            <span className="clip">{taskTitle(id, tasks)}</span>
            <span className="soft">{station ? `station ${station}` : "unplaced"}</span>
          </button>
        );
      })}
    </div>
  );
}
