import { useCallback, useMemo } from "react";
import type { Assessment, ScenarioComparison } from "../../api/scenarios";
import type { Line } from "../../api/types";
import { Legend } from "../../charts/Legend";
import { highestPoint, type LoadChart, loadFigure } from "../../charts/loadFigure";
import { Plot, type Size } from "../../charts/Plot";
import type { Paint } from "../../charts/paint";
import type { Fill } from "../../charts/palette";
import type { Tasks } from "../../charts/segments";
import { letterOf } from "../balance/address";
import { useTasks } from "../balance/chart";
import { useOpenLine } from "../line/openLine";
import { caveat, hasCrews } from "./words";

const STAYS: Fill = { words: "Stays where it is", colour: "#c9d1dc", dark: "#6a6d72" };
const MOVES: Fill = { words: "Moves", colour: "#7fb0e2", dark: "#3f5871" };

function chartOf(line: Line, tasks: Tasks, scenario: Assessment): LoadChart {
  const { loads } = scenario;
  const [spread, takt] = [line.variants.length > 1, scenario.takt ?? 0];
  const overload = spread && line.capacity === "average" ? line.max_overload : null;
  const ceiling = highestPoint(loads, takt, overload);
  return {
    loads,
    tasks,
    takt,
    spread,
    overload,
    ceiling,
    unit: line.time_unit,
    crews: hasCrews(scenario),
    station: null,
  };
}

function Loads({ label, chart }: { label: string; chart: LoadChart }) {
  return <Plot label={label} draw={useCallback((size: Size) => loadFigure(chart, size), [chart])} />;
}

export function ScenarioChart({ scenario }: { scenario: Assessment }) {
  const { line } = useOpenLine();
  const tasks = useTasks(line);
  const chart = useMemo(() => chartOf(line, tasks, scenario), [line, tasks, scenario]);
  return (
    <div className="scenario-chart">
      <Legend chart={chart} />
      <Loads label="Station-load chart" chart={chart} />
    </div>
  );
}

/** The load charts of a comparison on one time scale, with the tasks that move picked out. */
export function ComparedCharts({ comparison }: { comparison: ScenarioComparison }) {
  const { line } = useOpenLine();
  const tasks = useTasks(line);
  const charts = useMemo(() => {
    const own = comparison.scenarios.map((scenario) => ({ scenario, chart: chartOf(line, tasks, scenario) }));
    const ceiling = Math.max(...own.map(({ chart }) => (chart.loads.length > 0 ? chart.ceiling : 0)));
    return own.map(({ scenario, chart }, column) => {
      const moving = new Set(comparison.moved.filter(({ places }) => places[column]).map(({ task }) => task));
      const of = new Map([...tasks.keys()].map((id) => [id, moving.has(id) ? MOVES : STAYS]));
      const paint: Paint = { fills: [STAYS, MOVES], of };
      return { scenario, letter: letterOf(column), chart: { ...chart, ceiling, paint } };
    });
  }, [line, tasks, comparison]);
  const first = charts[0]?.chart;
  // One key for all: a task counts as moving if it does in any of them.
  const moved = comparison.moved.map(({ task }) => [task, MOVES] as const);
  const key = first && {
    ...first,
    loads: charts.flatMap(({ chart }) => chart.loads),
    paint: { ...first.paint, of: new Map([...first.paint.of, ...moved]) },
  };
  return (
    <>
      <div className="row compared-key">
        <h2>Station loads, on one scale</h2>
        {key && <Legend chart={key} />}
      </div>
      <div className="compared-charts" data-count={charts.length}>
        {charts.map(({ scenario, letter, chart }) => (
          <figure key={letter}>
            <figcaption className="row">
              <span className="letter">{letter}</span>
              <b className="clip">{scenario.name}</b>
            </figcaption>
            {chart.loads.length > 0 ? (
              <Loads label={`Station loads of ${scenario.name}`} chart={chart} />
            ) : (
              <p className="placeholder">{caveat(scenario)}</p>
            )}
          </figure>
        ))}
      </div>
    </>
  );
}
