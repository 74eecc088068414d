import type { Annotations, Data, Layout, Shape } from "plotly.js-basic-dist-min";
import type { SweepRun } from "../../api/whatIf";
import type { Figure } from "../../charts/Plot";
import { COLOURS, FILLS } from "../../charts/palette";
import { axis, plain } from "../../charts/plotly";
import { figure, percent, time } from "../../ui/words";
import { currencyOf, type Step, stepName, unitCost } from "./steps";

export interface Staircase {
  run: SweepRun;
  steps: Step[];
  chosen?: Step;
  unit: string;
  /** The line's own takt. */
  today: number | null;
}

/** A measure that is drawn beneath the staircase, on the same horizontal axis. */
interface Strip {
  title: string;
  at: (step: Step, takt: number) => number;
  words: (value: number) => string;
}

const STEP_COLOURS = { step: "#cfe1f5", chosen: FILLS.value_added.colour, infeasible: "#fdeeec" };
const SAMPLES = [0, 0.25, 0.5, 0.75, 1];
const [STRIP, BETWEEN] = [0.125, 0.06];

function stripsOf({ run, unit }: Staircase): Strip[] {
  const currency = currencyOf(run);
  // Along a step the crew stays, so its efficiency falls, and its cost per unit rises, in proportion to the takt.
  const efficiency: Strip = {
    title: "Efficiency (%)",
    at: ({ from }, takt) => (100 * from.efficiency * from.takt) / takt,
    words: (value) => `Efficiency ${percent(value / 100)}`,
  };
  const smoothness: Strip = {
    title: `Classic smoothness (${unit})`,
    at: ({ metrics }) => metrics.smoothness_classic,
    words: (value) => `Classic smoothness ${time(value, unit)}`,
  };
  const cost: Strip = {
    title: `Cost per unit${currency && ` (${currency})`}`,
    at: ({ from }, takt) => ((from.costs?.per_unit ?? 0) * takt) / from.takt,
    words: (value) => `${unitCost(value)} ${plain(currency)} per unit`,
  };
  return run.request.rates ? [efficiency, smoothness, cost] : [efficiency, smoothness];
}

/** Operators against takt or volume. Every mark carries its step's head count as `customdata`. */
export function staircaseFigure(chart: Staircase): Figure {
  const { run, steps, chosen, unit, today } = chart;
  const { report, request } = run;
  const [low = 0, high = 0] = report.takt ?? [];
  const xOf = (takt: number) => (request.volume ? (report.available_time ?? 0) / takt : takt);
  const [left, right] = [Math.min(xOf(low), xOf(high)), Math.max(xOf(low), xOf(high))];
  const margin = (right - left || left) * 0.015;
  const strips = stripsOf(chart);
  const floor = strips.length * (STRIP + BETWEEN);
  const heads = steps.map(({ metrics }) => metrics.operators);
  const [fewest, most] = [Math.min(...heads, ...report.bound.map((each) => each.operators)), Math.max(...heads)];
  const marks = {
    y: heads,
    customdata: heads,
    hoverinfo: "text" as const,
    hovertext: steps.map((step) => `<b>${stepName(step, unit)}</b><br>${stepReach(step, unit)}`),
  };
  const data: Data[] = [
    {
      ...marks,
      type: "bar",
      x: steps.map(({ from, to }) => (xOf(from.takt) + xOf(to.takt)) / 2),
      width: steps.map(({ from, to }) => Math.abs(xOf(to.takt) - xOf(from.takt))),
      marker: { color: steps.map((step) => (step === chosen ? STEP_COLOURS.chosen : STEP_COLOURS.step)) },
    },
    {
      type: "scatter",
      name: "Operators found",
      mode: "lines",
      x: steps.flatMap(({ from, to }) => [xOf(from.takt), xOf(to.takt)]),
      y: heads.flatMap((each) => [each, each]),
      line: { color: COLOURS.accent, width: 2 },
      hoverinfo: "skip",
    },
    {
      type: "scatter",
      name: "Lower bound",
      mode: "lines",
      x: report.bound.flatMap((each) => [xOf(each.low), xOf(each.high)]),
      y: report.bound.flatMap((each) => [each.operators, each.operators]),
      line: { color: COLOURS.ink, width: 1.2, dash: "dot" },
      hoverinfo: "skip",
    },
    {
      ...marks,
      type: "scatter",
      mode: "markers",
      x: steps.map(({ from }) => xOf(from.takt)),
      marker: {
        size: steps.length > 40 ? 5 : 8,
        color: steps.map(({ status }) => (status === "optimal" ? COLOURS.accent : "#fff")),
        line: { color: COLOURS.accent, width: 1.5 },
      },
    },
    ...strips.map((strip, place) => stripTrace(strip, `y${place + 2}`, steps, xOf)),
  ];
  const topOf = (place: number) => (strips.length - place) * (STRIP + BETWEEN) - BETWEEN;
  const stripAxes = strips.map((_, place) => [
    `yaxis${place + 2}`,
    axis("", { domain: [Math.max(0, topOf(place) - STRIP), topOf(place)], nticks: 4 }),
  ]);
  const whole = { yref: "paper", y0: 0, y1: 1 } as const;
  const label = { yref: "paper", y: 1, yanchor: "bottom", showarrow: false } as const;
  const shapes: Partial<Shape>[] = report.gaps.map((gap) => ({
    ...whole,
    type: "rect",
    layer: "below",
    x0: xOf(gap.low),
    x1: xOf(gap.high),
    fillcolor: gap.status === "infeasible" ? STEP_COLOURS.infeasible : COLOURS.grid,
    line: { width: 0 },
  }));
  const annotations: Partial<Annotations>[] = report.gaps.map((gap) => ({
    ...label,
    x: (xOf(gap.low) + xOf(gap.high)) / 2,
    y: (1 + floor) / 2,
    yanchor: "middle",
    textangle: "-90",
    text: gap.status === "infeasible" ? "Infeasible" : "None found",
    font: { color: gap.status === "infeasible" ? COLOURS.violation : COLOURS.soft },
  }));
  // A strip is too low for a title along its axis.
  for (const [place, { title }] of strips.entries()) {
    annotations.push({ ...label, xref: "paper", x: 0, xanchor: "left", y: topOf(place), text: plain(title) });
  }
  if (today && today >= low && today <= high) {
    shapes.push({ ...whole, type: "line", x0: xOf(today), x1: xOf(today), line: { color: COLOURS.soft, width: 1 } });
    annotations.push({ ...label, x: xOf(today), text: "The line today" });
  }
  const layout = {
    margin: { l: 58, r: 16, t: 24, b: 42 },
    xaxis: axis(request.volume ? "Volume (units)" : `Takt (${unit})`, {
      range: [left - margin, right + margin],
      anchor: "free",
      position: 0,
      showline: true,
    }),
    yaxis: axis("Operators", {
      domain: [floor, 1],
      range: [Math.max(0, fewest - 1.5), most + 0.5],
      dtick: Math.ceil((most - fewest + 2) / 14),
    }),
    ...Object.fromEntries(stripAxes),
    shapes,
    annotations,
  };
  return { data, layout: layout as Partial<Layout> };
}

function stepReach({ from, to }: Step, unit: string): string {
  const volumes = from.volume && to.volume ? `<br>${figure(to.volume, 1)} to ${figure(from.volume, 1)} units` : "";
  return `The fewest found from ${figure(from.takt)} to ${time(to.takt, unit)}${volumes}`;
}

function stripTrace({ at, words }: Strip, yaxis: string, steps: Step[], xOf: (takt: number) => number): Data {
  const samples = steps.flatMap((step) =>
    SAMPLES.map((part) => ({ step, takt: step.from.takt + part * (step.to.takt - step.from.takt) })),
  );
  return {
    type: "scatter",
    mode: "lines",
    yaxis,
    x: samples.map(({ takt }) => xOf(takt)),
    y: samples.map(({ step, takt }) => at(step, takt)),
    customdata: samples.map(({ step }) => step.metrics.operators),
    line: { color: COLOURS.accent, width: 1.5 },
    hoverinfo: "text",
    hovertext: samples.map(({ step, takt }) => words(at(step, takt))),
  };
}
