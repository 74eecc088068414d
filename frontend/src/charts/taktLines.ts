import type { Annotations, Data } from "plotly.js-basic-dist-min";
import { exactTime, time } from "../ui/words";
import type { LoadChart } from "./loadFigure";
import { COLOURS } from "./palette";

/** The takt line, which steps up over replicated stations, and the overload limit above it. */
export function limitTraces({ loads, takt, overload }: LoadChart): Data[] {
  const line = (name: string, takts: number, dash: "solid" | "dot"): Data => ({
    type: "scatter",
    name,
    mode: "lines",
    x: loads.flatMap((_, position) => [position - 0.5, position + 0.5]),
    y: loads.flatMap((load) => Array(2).fill(load.replicas * takt * takts)),
    line: { color: COLOURS.ink, width: dash === "solid" ? 1.6 : 1.1, dash },
    hoverinfo: "skip",
  });
  return [line("Takt", 1, "solid"), ...(overload ? [line("Overload limit", overload, "dot")] : [])];
}

export function limitLabels({ loads, takt, overload, unit }: LoadChart): Partial<Annotations>[] {
  const label = (position: number, y: number, text: string): Partial<Annotations> => ({
    x: position - 0.5,
    y,
    text,
    xanchor: position > loads.length * 0.85 ? "right" : "left",
    yanchor: "bottom",
    yshift: 1,
    showarrow: false,
    borderpad: 1,
    bgcolor: "rgba(255,255,255,0.85)",
    font: { color: COLOURS.ink, size: 11 },
  });
  const counts = [...new Set(loads.map((load) => load.replicas))].sort((a, b) => a - b);
  return counts.flatMap((replicas, rank) => {
    const position = loads.findIndex((load) => load.replicas === replicas);
    const limit = replicas * takt;
    const name = replicas === 1 ? "Takt" : `${replicas} × takt =`;
    const labels = [label(position, limit, `<b>${name} ${exactTime(limit, unit)}</b>`)];
    if (overload && overload > 1.05 && rank === 0) {
      labels.push(label(position, limit * overload, `Overload limit ${time(limit * overload, unit)}`));
    }
    return labels;
  });
}
