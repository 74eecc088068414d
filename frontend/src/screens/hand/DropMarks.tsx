import type { Leg } from "../../api/types";
import type { LoadChart, LoadScale } from "../../charts/loadFigure";
import { figure } from "../../ui/words";
import { extents, sameSeat, staying, verdictAt } from "./slots";
import { aimOf } from "./useCarry";
import type { Handling } from "./useHandling";

/** Pixels that a column needs for its two loads side by side, with their decimals. */
const WIDE = 96;

interface DropMarksProps {
  chart: LoadChart;
  legs: Leg[];
  scale: LoadScale;
  handling: Handling;
}

/** While tasks are carried: the legal places lit, each load before and after, and the gap that is aimed at. */
export function DropMarks({ chart, legs, scale: { pitch, pixels }, handling: { carry, places } }: DropMarksProps) {
  const aim = aimOf(carry);
  const carried = carry?.tasks ?? [];
  return chart.loads.map((slot, position) => {
    const own = places?.places.filter((place) => sameSeat(place, slot)) ?? [];
    const aimed = aim && sameSeat(aim, slot) ? aim : null;
    const shown = (aimed && verdictAt(places, aimed)) ?? own.find((place) => !place.reason) ?? own[0];
    const source = slot.steps.some((step) => carried.includes(step.task));
    const after = shown && (source && carry?.target && !aimed ? shown.without : shown.after);
    const below = aimed && staying(slot, aimed.leg, carried)[aimed.index - 1];
    const floor = aimed?.leg === "return" ? extents(slot).findLast((step) => step.leg === "out")?.end : 0;
    return (
      <div
        key={`${slot.station} ${slot.operator}`}
        className="drop-column"
        style={{ left: position * pitch, width: pitch }}
        data-aimed={aimed ? (shown?.reason ? "illegal" : "legal") : undefined}
        aria-hidden
      >
        {legs.map((leg) => {
          const place = own.find((each) => each.leg === leg);
          return (
            <div
              key={leg}
              className="drop-place"
              data-place={`${slot.station} ${slot.operator} ${leg}`}
              data-legal={place && !place.reason}
              data-aimed={aimed?.leg === leg || undefined}
            >
              {legs.length > 1 && <span>{leg === "out" ? "out" : "return"}</span>}
            </div>
          );
        })}
        {shown && after !== undefined && (
          <>
            <span className={pitch < WIDE ? "drop-loads narrow" : "drop-loads"} data-legal={!shown.reason}>
              <span>{figure(shown.before)} </span>
              <b>
                →{pitch < WIDE ? "" : " "}
                {figure(after)}
              </b>
            </span>
            {(aimed || !shown.reason) && (
              <i className="drop-level" style={{ bottom: `min(100%, ${after * pixels}px)` }} />
            )}
          </>
        )}
        {aimed && <i className="drop-gap" style={{ bottom: (below?.end ?? floor ?? 0) * pixels }} />}
      </div>
    );
  });
}
