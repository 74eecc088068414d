import type { Config, Layout, LayoutAxis } from "plotly.js-basic-dist-min";
import { COLOURS } from "./palette";

/** Plotly is most of the app's weight, so it is fetched only by the screens that draw charts. */
export const loadPlotly = async () => (await import("plotly.js-basic-dist-min")).default;

/** Plotly reads tags and entities in every label and hover: this keeps a user's text as typed. */
export const plain = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

// The mode bar stays off also because it offers to send the chart's data to a cloud service.
export const CONFIG: Partial<Config> = { displayModeBar: false, showTips: false, showSendToCloud: false };

const FAMILY = '"Inter Variable", system-ui, sans-serif';

export const LAYOUT: Partial<Layout> = {
  font: { family: FAMILY, size: 11, color: COLOURS.soft },
  paper_bgcolor: "transparent",
  plot_bgcolor: "transparent",
  showlegend: false,
  dragmode: false,
  hovermode: "closest",
  barmode: "overlay",
  hoverlabel: {
    bgcolor: COLOURS.ink,
    bordercolor: COLOURS.ink,
    align: "left",
    font: { family: FAMILY, size: 12, color: "#fff" },
  },
};

export function axis(title: string, settings: Partial<LayoutAxis> = {}): Partial<LayoutAxis> {
  return {
    title: { text: plain(title), font: { size: 11 }, standoff: 6 },
    type: "linear",
    fixedrange: true,
    zeroline: false,
    gridcolor: COLOURS.grid,
    linecolor: COLOURS.axis,
    exponentformat: "none",
    ...settings,
  };
}
