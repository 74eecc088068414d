import type { LoadChart } from "./loadFigure";
import { FILLS, type SegmentKind } from "./palette";
import { kindOf, ROUNDING } from "./segments";

/** The key to what a load chart draws. */
export function Legend({ chart: { loads, tasks, paint, spread } }: { chart: LoadChart }) {
  const steps = loads.flatMap((load) => load.steps);
  const kinds = new Set(paint ? [] : steps.map((step) => kindOf(tasks.get(step.task))));
  const painted = new Set(steps.map((step) => paint?.of.get(step.task)));
  if (steps.some((step) => step.setup) || loads.some((load) => load.closing_setup)) kinds.add("setup");
  if (steps.some((step) => step.waiting) || loads.some((load) => load.closing_wait > ROUNDING)) kinds.add("waiting");
  const returning = steps.some((step) => step.leg === "return");
  const overloaded = loads.some((load) => load.overloaded);
  const classed = kinds.has("necessary") || kinds.has("waste");
  const used = [
    ...(paint?.fills.filter((fill) => painted.has(fill)) ?? []),
    ...(Object.keys(FILLS) as SegmentKind[]).filter((kind) => kinds.has(kind)).map((kind) => FILLS[kind]),
  ];
  return (
    <ul className="legend" aria-label="Legend">
      {used.map((fill) => {
        const { words, colour, hatch } = fill;
        const background = hatch ? `repeating-linear-gradient(135deg, ${hatch} 0 1px, ${colour} 1px 4px)` : colour;
        return (
          <li key={words + colour}>
            <i style={{ background }} />
            {classed && fill === FILLS.value_added ? "Value-adding" : words}
          </li>
        );
      })}
      {returning && (
        <li>
          <i style={{ background: FILLS.value_added.dark }} />
          Darker: return leg
        </li>
      )}
      {spread && (
        <li title="From the lowest variant to the peak; the thick part is the middle half of the demand">
          <i className="legend-spread" />
          Spread over variants
        </li>
      )}
      {overloaded && (
        <li>
          <i className="legend-overloaded" />
          Overloaded
        </li>
      )}
    </ul>
  );
}
