import { useEffect, useMemo } from "react";
import type { Charted } from "../../api/balances";
import type { Line, Metrics, OperatorLoad } from "../../api/types";
import { highestPoint, type LoadChart } from "../../charts/loadFigure";
import { paintOf } from "../../charts/paint";
import type { Seat } from "./Pane";

export const useTasks = (line: Line) => useMemo(() => new Map(line.tasks.map((task) => [task.id, task])), [line.tasks]);

/** What a load chart takes from its line. */
export function chartSettings({ line, takt }: Charted) {
  const spread = line.variants.length > 1;
  return {
    takt,
    spread,
    unit: line.time_unit,
    overload: spread && line.capacity === "average" ? line.max_overload : null,
    crews: line.layout === "sided" || line.layout === "multi_manned",
  };
}

/** A pane's load chart, on the scale of the comparison, which in turn is told of it. */
export function useChart(seat: Seat, charted: Charted, metrics: Metrics, loads: OperatorLoad[]): LoadChart {
  const { id, report, station, colouring, search } = seat;
  const { takt, spread, unit, overload, crews } = chartSettings(charted);
  const tasks = useTasks(charted.line);
  const paint = useMemo(() => paintOf(tasks, colouring, search), [tasks, colouring, search]);
  const highest = highestPoint(loads, takt, overload);
  useEffect(() => {
    report(id, { metrics, unit, highest });
    return () => report(id);
  }, [report, id, metrics, unit, highest]);
  const ceiling = seat.letter ? Math.max(seat.ceiling, highest) : highest;
  return useMemo(
    () => ({ loads, tasks, paint, unit, takt, overload, spread, crews, ceiling, station }),
    [loads, tasks, paint, unit, takt, overload, spread, crews, ceiling, station],
  );
}
