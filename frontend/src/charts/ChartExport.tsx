import type { Data } from "plotly.js-basic-dist-min";
import { DownloadMenu } from "../ui/DownloadMenu";
import type { Figure, Size } from "./Plot";
import { LAYOUT, loadPlotly, plain } from "./plotly";

const SIZE = { width: 1400, height: 700 };
const HEAD = 76;

/** A picture stands alone, so it gets the title and the legend that the page gives a chart. */
async function picture(title: string, draw: (size: Size) => Figure, format: "svg" | "png"): Promise<Blob> {
  const { data, layout } = draw({ ...SIZE, height: SIZE.height - HEAD });
  const names = data.map((trace) => trace.name);
  const traces = data.map((trace, at) => ({
    ...trace,
    showlegend: Boolean(trace.name) && names.indexOf(trace.name) === at,
  }));
  const framed = {
    ...LAYOUT,
    ...layout,
    paper_bgcolor: "#fff",
    margin: { ...layout.margin, t: (layout.margin?.t ?? 0) + HEAD },
    title: { text: plain(title), x: 0.01, y: 0.98, yanchor: "top", font: { size: 15 } },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
  } as const;
  const options = { ...SIZE, format, scale: format === "png" ? 2 : 1 };
  const address = await (await loadPlotly()).toImage({ data: traces as Data[], layout: framed }, options);
  return (await fetch(address)).blob();
}

export function ChartExport({ title, draw }: { title: string; draw: (size: Size) => Figure }) {
  const choice = (format: "svg" | "png", hint: string) => ({
    label: format.toUpperCase(),
    hint,
    make: async () => new File([await picture(title, draw, format)], `${title}.${format}`),
  });
  const choices = [choice("svg", "Sharp at any size, and can be edited"), choice("png", "For slides and mail")];
  return <DownloadMenu label="Save chart" picture choices={choices} />;
}
