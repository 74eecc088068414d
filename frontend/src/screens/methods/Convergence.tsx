import type { Data } from "plotly.js-basic-dist-min";
import type { GoalKind, Run, TracePoint } from "../../api/types";
import { ChartExport } from "../../charts/ChartExport";
import { type Figure, Plot } from "../../charts/Plot";
import { COLOURS, seriesStyle } from "../../charts/palette";
import { axis, plain } from "../../charts/plotly";
import { figure, seconds } from "../../ui/words";
import { useOpenLine } from "../line/openLine";

interface Measure {
  title: string;
  of: (point: TracePoint) => number;
  whole?: boolean;
}

const EVENNESS: Measure = { title: "Load, root mean square", of: (point) => point.load_rms };

function firstGoal(goal: GoalKind, unit: string): Measure {
  if (goal === "takt") return { title: `Takt (${unit})`, of: (point) => point.takt };
  if (goal === "efficiency")
    return { title: `Operators × takt (${unit})`, of: (point) => point.operators * point.takt };
  return { title: "Operators", of: (point) => point.operators, whole: true };
}

/** How each method's best balance improved over time. */
export function Convergence({ runs, bound }: { runs: Run[]; bound: number }) {
  const unit = useOpenLine().line.time_unit;
  const outcomes = runs.flatMap(({ outcome }) => (outcome?.metrics ? [outcome] : []));
  const goal = outcomes[0]?.goal ?? "operators";
  const charts = [
    { title: "First goal", hint: "The best so far. Lower is better.", measure: firstGoal(goal, unit), bound },
    { title: "Evenness", hint: "Lower is more even. It rises when an operator is saved.", measure: EVENNESS, bound: 0 },
  ];
  return (
    <div className="curves">
      {charts.map(({ title, hint, measure, bound }) => (
        <section key={title} className="card">
          <header className="card-head">
            <h2>{title}</h2>
            <span className="hint clip pane-note">{hint}</span>
            {outcomes.length > 0 && (
              <ChartExport title={`Methods, ${title.toLowerCase()}`} draw={() => curves(runs, measure, bound)} />
            )}
          </header>
          {outcomes.length > 0 ? (
            <Plot label={`Convergence: ${measure.title}`} draw={() => curves(runs, measure, bound)} />
          ) : (
            <p className="placeholder">A curve starts with a method’s first balance.</p>
          )}
        </section>
      ))}
    </div>
  );
}

/** The time axis is logarithmic, since methods differ by orders of magnitude; it starts here, in seconds. */
const EARLIEST = 0.001;

function curves(runs: Run[], measure: Measure, bound: number): Figure {
  const values = runs.flatMap((run) => (run.result ?? run.best)?.trace.map(measure.of) ?? []);
  const [low, high] = [Math.min(bound || Infinity, ...values), Math.max(...values)];
  const steps = measure.whole && high - low < 8 ? { dtick: 1, range: [low - 0.6, high + 0.6] } : {};
  const boundLine = { xref: "paper", x0: 0, x1: 1, y0: bound, y1: bound } as const;
  return {
    data: runs.map((run, index) => curve(run, index, measure, runs.length)),
    layout: {
      margin: { l: 64, r: 20, t: 14, b: 44 },
      xaxis: axis("Time (s)", { type: "log", showline: true, dtick: "D2", minorloglabels: "complete" } as object),
      yaxis: axis(measure.title, steps),
      shapes: bound ? [{ type: "line", ...boundLine, line: { color: COLOURS.ink, width: 1.2, dash: "dot" } }] : [],
      annotations: bound
        ? [
            {
              xref: "paper",
              x: 0,
              y: bound,
              xanchor: "left",
              yanchor: "top",
              showarrow: false,
              text: `Lower bound ${figure(bound)}`,
            },
          ]
        : [],
    },
  };
}

function curve(run: Run, index: number, measure: Measure, of: number): Data {
  // Methods often agree: the earlier curves are wider, and show from beneath the later ones.
  const width = 1.5 + (measure.whole ? Math.min(1.5, 6 / of) * (of - 1 - index) : 0.5);
  const result = run.result ?? run.best;
  const trace = result?.trace ?? [];
  const last = trace.at(-1);
  const points = last && result ? [...trace, { ...last, seconds: Math.max(result.seconds, last.seconds) }] : [];
  const name = plain(run.request.method);
  const style = seriesStyle(index);
  return {
    type: "scatter",
    mode: "lines+markers",
    name,
    x: points.map((point) => Math.max(EARLIEST, point.seconds)),
    y: points.map(measure.of),
    line: { ...style, shape: "hv", width },
    marker: {
      color: style.color,
      opacity: 1,
      line: { width: 0 },
      size: points.map((_, at) => (at === 0 || at === trace.length ? width + 5 : 3)),
    },
    hoverinfo: "text",
    hovertext: points.map(
      (point) => `<b>${name}</b><br>${figure(measure.of(point), 4)} after ${seconds(point.seconds)}`,
    ),
  };
}
