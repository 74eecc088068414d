import { Pin, Plus } from "lucide-react";
import { useCallback, useImperativeHandle, useMemo, useRef, useState } from "react";
import type { Line, OperatorLoad } from "../../api/types";
import { ChartExport } from "../../charts/ChartExport";
import { Legend } from "../../charts/Legend";
import { type LoadChart, loadFigure, loadScale, MARGIN, operatorsThatFit } from "../../charts/loadFigure";
import { stationSpans } from "../../charts/operators";
import { Plot, type Size, useSize } from "../../charts/Plot";
import { Found } from "../balance/Found";
import { DropMarks } from "./DropMarks";
import { Minimap } from "./Minimap";
import { legsOf, sameSeat, staying } from "./slots";
import { TaskMarks } from "./TaskMarks";
import { aimOf } from "./useCarry";
import type { Handling } from "./useHandling";

/** Pixels for an operator: with less than the first, the board shows a stretch that gives each the second. */
const CROWDED = 40;
const ROOMY = 52;
/** Leaves room above the highest bar for the loads before and after. */
const HEADROOM = 1.08;

interface BoardProps {
  chart: LoadChart;
  slots: OperatorLoad[];
  line: Line;
  closed: number[];
  handling: Handling;
  onAddStation: () => void;
}

/** The stretch of a long line that is in sight. It follows what the keyboard or a search leads to. */
function useStretch(slots: OperatorLoad[], width: number, { carry, cursor, station }: Handling) {
  const span = slots.length <= operatorsThatFit(width, CROWDED) ? slots.length : operatorsThatFit(width, ROOMY);
  const aim = carry?.by === "keys" ? aimOf(carry) : null;
  const wanted = slots.findIndex((slot) =>
    aim ? sameSeat(slot, aim) : station ? slot.station === station : slot.steps.some((step) => step.task === cursor),
  );
  const [stretch, setStretch] = useState({ first: 0, wanted: -1 });
  const within = (first: number) => Math.max(0, Math.min(first, slots.length - span));
  const first = within(stretch.first);
  const startingAround = (position: number) => within(position - Math.floor(span / 2));
  if (wanted !== stretch.wanted) {
    const seen = wanted < 0 || (wanted >= first && wanted < first + span);
    setStretch({ first: seen ? first : startingAround(wanted), wanted });
  }
  const centre = (position: number) => {
    if (startingAround(position) !== first) setStretch({ first: startingAround(position), wanted });
  };
  return { first, span, centre };
}

/** The load chart, with a layer over it in which tasks are picked and dropped. */
export function Board({ chart: whole, slots, line, closed, handling, onAddStation }: BoardProps) {
  const [frame, size] = useSize();
  const minimap = useRef<HTMLDivElement>(null);
  const { first, span, centre } = useStretch(slots, size.width, handling);
  const chart = useMemo(
    () => ({ ...whole, loads: slots.slice(first, first + span), ceiling: whole.ceiling * HEADROOM, station: null }),
    [whole, slots, first, span],
  );
  const draw = useCallback((room: Size) => loadFigure(chart, room), [chart]);
  const scale = loadScale(chart, size);
  const legs = legsOf(line);
  const fresh = slots.at(-1)?.station;

  useImperativeHandle(handling.locate, () => (x, y, carried) => {
    const over = (element: HTMLElement | null) => {
      const box = element?.getBoundingClientRect();
      return box && x >= box.left && x < box.right && y >= box.top && y < box.bottom ? box : undefined;
    };
    const strip = over(minimap.current);
    if (strip) centre(Math.floor(((x - strip.left) / strip.width) * slots.length));
    const box = over(frame.current);
    const across = box ? (x - box.left - MARGIN.l) / scale.pitch : -1;
    const slot = chart.loads[Math.floor(across)];
    if (!box || !slot) return null;
    const leg = legs[Math.floor((across % 1) * legs.length)] ?? "out";
    const time = (box.bottom - MARGIN.b - y) / scale.pixels;
    const index = staying(slot, leg, carried).filter(({ start, end }) => (start + end) / 2 < time).length;
    return { station: slot.station, operator: slot.operator, leg, index, loose: time > slot.time };
  });

  return (
    <div className="load-chart">
      <div className="row chart-head">
        {whole.paint?.found ? (
          <Found chart={whole} found={whole.paint.found} onPick={(task) => handling.select([task])} />
        ) : (
          <Legend chart={whole} />
        )}
        <ChartExport title={`${line.name} station loads`} draw={(room) => loadFigure(whole, room)} />
      </div>
      <div ref={frame} className="plot board">
        <Plot label="Station-load chart. Its tasks follow as a list." draw={draw} />
        <div className="board-layer" style={{ inset: `${MARGIN.t}px ${MARGIN.r}px ${MARGIN.b}px ${MARGIN.l}px` }}>
          <TaskMarks chart={chart} slots={slots} scale={scale} handling={handling} />
          {stationSpans(chart.loads).map(({ station, first: from, last }) => (
            <button
              key={station}
              type="button"
              className={station === fresh ? "station-column fresh" : "station-column"}
              style={{ left: from * scale.pitch, width: (last - from + 1) * scale.pitch }}
              aria-label={station === fresh ? "New station" : `Station ${station}`}
              aria-pressed={station === fresh ? undefined : station === handling.station}
              data-pinned={closed.includes(station) || undefined}
              onClick={() =>
                station === fresh
                  ? onAddStation()
                  : handling.chooseStation(station === handling.station ? null : station)
              }
            >
              {station === fresh && <Plus />}
              {station === fresh && "New station"}
              {closed.includes(station) && <Pin aria-label="Pinned" />}
            </button>
          ))}
          {handling.carry && <DropMarks chart={chart} legs={legs} scale={scale} handling={handling} />}
        </div>
      </div>
      {span < slots.length && (
        <Minimap ref={minimap} {...{ chart: whole, slots, first, span, handling }} onCentre={centre} />
      )}
    </div>
  );
}
