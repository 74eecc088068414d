import { ChevronLeft, ChevronRight, ZoomIn, ZoomOut } from "lucide-react";
import { useCallback, useMemo, useState } from "react";
import { ChartExport } from "../../charts/ChartExport";
import { Legend } from "../../charts/Legend";
import { type LoadChart as Chart, loadFigure, operatorsThatFit } from "../../charts/loadFigure";
import { Plot, type Size, useSize } from "../../charts/Plot";
import { count } from "../../ui/words";
import { Found } from "./Found";

/** Pixels for an operator: below the first a zoom is offered, which gives each the second. */
const CROWDED = 44;
const ROOMY = 72;

/** The load chart, whole or, on a long line, a stretch at a time. */
export function LoadChart({
  chart,
  name,
  onChoose,
}: {
  chart: Chart;
  name: string;
  onChoose: (station: number) => void;
}) {
  const [frame, { width }] = useSize();
  const [zoom, setZoom] = useState<{ first: number; station: number | null } | null>(null);
  const total = chart.loads.length;
  const crowded = width > 0 && total > operatorsThatFit(width, CROWDED);
  const span = operatorsThatFit(width, ROOMY);
  const chosen = chart.loads.findIndex((load) => load.station === chart.station);
  const moveTo = (first: number) =>
    setZoom({ first: Math.max(0, Math.min(first, total - span)), station: chart.station });
  const centre = () => moveTo(chosen - Math.floor(span / 2));

  if (zoom && zoom.station !== chart.station) {
    if (chosen < 0 || (chosen >= zoom.first && chosen < zoom.first + span)) moveTo(zoom.first);
    else centre();
  }
  const first = crowded && zoom ? Math.min(zoom.first, total - span) : null;
  const loads = useMemo(
    () => (first === null ? chart.loads : chart.loads.slice(first, first + span)),
    [chart.loads, first, span],
  );
  const draw = useCallback((size: Size) => loadFigure({ ...chart, loads }, size), [chart, loads]);

  return (
    <div ref={frame} className="load-chart">
      <div className="row chart-head">
        {chart.paint?.found ? (
          <Found chart={chart} found={chart.paint.found} onPick={(_, station) => station && onChoose(station)} />
        ) : (
          <Legend chart={chart} />
        )}
        {crowded && (
          <>
            {first !== null && (
              <>
                <button
                  type="button"
                  className="button quiet small"
                  aria-label="Earlier stations"
                  disabled={first === 0}
                  onClick={() => moveTo(first - span)}
                >
                  <ChevronLeft />
                </button>
                <button
                  type="button"
                  className="button quiet small"
                  aria-label="Later stations"
                  disabled={first + span >= total}
                  onClick={() => moveTo(first + span)}
                >
                  <ChevronRight />
                </button>
              </>
            )}
            <button type="button" className="button quiet small" onClick={zoom ? () => setZoom(null) : centre}>
              {zoom ? <ZoomOut /> : <ZoomIn />}
              {zoom ? "Whole line" : "Zoom in"}
            </button>
          </>
        )}
        <ChartExport title={`${name} station loads`} draw={draw} />
      </div>
      <Plot
        label={`Station-load chart with ${count(loads.length, "bar")}. Choose a station below for its figures.`}
        draw={draw}
        onPick={({ x }) => {
          const load = loads[Math.round(Number(x))];
          if (load) onChoose(load.station);
        }}
      />
    </div>
  );
}
