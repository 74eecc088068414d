import type { Ref } from "react";
import type { OperatorLoad } from "../../api/types";
import { type LoadChart, MARGIN } from "../../charts/loadFigure";
import type { Handling } from "./useHandling";

interface MinimapProps {
  ref: Ref<HTMLDivElement>;
  chart: LoadChart;
  slots: OperatorLoad[];
  first: number;
  span: number;
  handling: Handling;
  onCentre: (position: number) => void;
}

/** All of a long line in small. Sliding along it, also with tasks in hand, brings a stretch onto the board. */
export function Minimap({ ref, chart, slots, first, span, handling: { places, faults }, onCentre }: MinimapProps) {
  const lit = new Set(places?.places.filter(({ reason }) => !reason).map((each) => `${each.station} ${each.operator}`));
  const found = new Set(chart.paint?.found);
  const bars = (holds: (slot: OperatorLoad) => boolean, height = (slot: OperatorLoad) => slot.time / chart.ceiling) =>
    slots.map((slot, x) => (holds(slot) ? `M${x + 0.1} 1v${-height(slot)}h0.8V1z` : "")).join("");
  const holding = (tasks: { has: (task: string) => boolean }) => (slot: OperatorLoad) =>
    slot.steps.some((step) => tasks.has(step.task));
  const isLit = (slot: OperatorLoad) => lit.has(`${slot.station} ${slot.operator}`);
  return (
    <div ref={ref} className="minimap" style={{ marginInline: `${MARGIN.l}px ${MARGIN.r}px` }}>
      <svg viewBox={`0 0 ${slots.length} 1`} preserveAspectRatio="none" aria-hidden="true">
        <path className="all" d={bars(() => true)} />
        <path className="broken" d={bars((slot) => slot.overloaded || holding(faults)(slot))} />
        <path className="lit" d={places ? bars(isLit, () => 1) : bars(holding(found))} />
        <rect x={first} width={span} y={0} height={1} />
      </svg>
      <input
        type="range"
        aria-label="Stretch of the line"
        aria-valuetext={`Stations ${slots[first]?.station} to ${slots[first + span - 1]?.station}`}
        min={0}
        max={slots.length - 1}
        value={first + Math.floor(span / 2)}
        onChange={(event) => onCentre(event.target.valueAsNumber)}
      />
    </div>
  );
}
