import { useQuery } from "@tanstack/react-query";
import type * as Plotly from "plotly.js-basic-dist-min";
import type { Config, Layout, LayoutAxis } from "plotly.js-basic-dist-min";
import SCRIPT from "plotly.js-basic-dist-min/plotly-basic.min.js?url";
import { preload } from "react-dom";
import { COLOURS } from "./palette";

// Plotly is most of the app's weight, so only the screens that draw charts fetch it. Starting it blocks the page for
// long, and so it is a plain script, which unlike an import can be fetched now and started later.
export const fetchPlotly = () => preload(SCRIPT, { as: "script" });

let started: Promise<typeof Plotly> | undefined;

export function loadPlotly() {
  started ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: SCRIPT });
    script.onload = () => resolve((window as unknown as { Plotly: typeof Plotly }).Plotly);
    script.onerror = () => {
      started = undefined;
      reject(new Error("The chart library could not be fetched."));
    };
    document.head.append(script);
  });
  return started;
}

/** A view calls this as it asks for a chart's figures, so that Plotly starts while the server works them out. */
export const usePlotly = () =>
  useQuery({ queryKey: ["plotly"], queryFn: loadPlotly, staleTime: Infinity, gcTime: Infinity });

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
