import type { OperatorLoad } from "../api/types";
import { FILLS, type SegmentKind } from "./palette";
import { kindOf, ROUNDING, type Tasks } from "./segments";

/** The key to what a load chart draws. */
export function Legend({ loads, tasks, spread }: { loads: OperatorLoad[]; tasks: Tasks; spread: boolean }) {
  const steps = loads.flatMap((load) => load.steps);
  const kinds = new Set(steps.map((step) => kindOf(tasks.get(step.task))));
  if (steps.some((step) => step.setup) || loads.some((load) => load.closing_setup)) kinds.add("setup");
  if (steps.some((step) => step.waiting) || loads.some((load) => load.closing_wait > ROUNDING)) kinds.add("waiting");
  const returning = steps.some((step) => step.leg === "return");
  const overloaded = loads.some((load) => load.overloaded);
  const classed = kinds.has("necessary") || kinds.has("waste");
  const used = (Object.keys(FILLS) as SegmentKind[]).filter((kind) => kinds.has(kind));
  return (
    <ul className="legend" aria-label="Legend">
      {used.map((kind) => {
        const { words, colour, hatch } = FILLS[kind];
        const background = hatch ? `repeating-linear-gradient(135deg, ${hatch} 0 1px, ${colour} 1px 4px)` : colour;
        return (
          <li key={kind}>
            <i style={{ background }} />
            {classed && kind === "value_added" ? "Value-adding" : words}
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
