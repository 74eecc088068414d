import type { Data, Layout, PlotMouseEvent } from "plotly.js-basic-dist-min";
import { useEffect, useEffectEvent, useRef, useState } from "react";
import { Pending } from "../ui/Placeholder";
import { CONFIG, LAYOUT, usePlotly } from "./plotly";

export interface Size {
  width: number;
  height: number;
}

export interface Figure {
  data: Data[];
  layout: Partial<Layout>;
}

interface PlotProps {
  label: string;
  /** Figures fit their labels to the room that they get. Memoise this: a new function draws the chart again. */
  draw: (size: Size) => Figure;
  onPick?: (point: PlotMouseEvent["points"][number]) => void;
}

/** The size of an element, and the ref that measures it. */
export function useSize() {
  const ref = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (entry) setSize({ width: entry.contentRect.width, height: entry.contentRect.height });
    });
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return [ref, size] as const;
}

/** A Plotly chart that fills its parent. */
export function Plot({ label, draw, onPick }: PlotProps) {
  const [frame, size] = useSize();
  const canvas = useRef<HTMLDivElement>(null);
  const library = usePlotly();
  const plotly = library.data;
  const pick = useEffectEvent(({ points: [point] }: PlotMouseEvent) => point && onPick?.(point));

  useEffect(() => {
    const element = canvas.current;
    if (!plotly || !element || size.width < 50 || size.height < 50) return;
    const redraw = async () => {
      const { data, layout } = draw(size);
      const chart = await plotly.react(element, data, { ...LAYOUT, ...layout, ...size }, CONFIG);
      // A chart that was purged in the meantime has lost these methods.
      chart.removeAllListeners?.("plotly_click");
      chart.on?.("plotly_click", (event) => pick(event));
    };
    // Drawing takes long, so the figures around the chart are painted first.
    let timer: number | undefined;
    const request = requestAnimationFrame(() => {
      timer = setTimeout(redraw);
    });
    return () => {
      cancelAnimationFrame(request);
      clearTimeout(timer);
    };
  }, [plotly, draw, size]);

  useEffect(() => {
    const element = canvas.current;
    return () => {
      if (element) plotly?.purge(element);
    };
  }, [plotly]);

  return (
    <div ref={frame} className="plot">
      {!plotly && <Pending query={library} what="chart" />}
      <div ref={canvas} className="plot-canvas" role="img" aria-label={label} hidden={!plotly} />
    </div>
  );
}
