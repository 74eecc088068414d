import { CalendarClock } from "lucide-react";
import { useState } from "react";
import { useEditor } from "../../editing/useEditor";
import { SelectField } from "../../ui/fields";
import { exactTime, figure } from "../../ui/words";
import { LineNumber } from "../editor/fields";
import { demandOf } from "./demand";
import { ShiftDialog } from "./ShiftDialog";

const CAPACITY_HINTS = {
  each: "No operator needs longer than the takt for any variant.",
  average: "An operator may run over on a heavy variant and catch up on the light ones.",
};

export function TaktPanel() {
  const { editor, draft } = useEditor();
  const [calculating, setCalculating] = useState(false);
  const { time_unit: unit, takt, available_time: available, capacity } = draft;
  const demand = demandOf(draft.variants);
  const byDemand = typeof available === "number" && available > 0 && demand > 0 ? available / demand : null;
  const inForce = takt ?? byDemand;
  return (
    <aside className="side" aria-label="Takt">
      <div className="stack">
        <div>
          <h2>Takt</h2>
          <output className="takt-figure" aria-label="Takt in force">
            {typeof inForce === "number" ? exactTime(inForce, unit) : "None yet"}
          </output>
          <p className="hint">
            {takt == null && byDemand
              ? `${exactTime(available ?? 0, unit)} available, over a demand of ${figure(demand)}.`
              : takt == null
                ? "State it, or let it follow from the available time and the demand."
                : `As stated.${byDemand ? ` The demand would give ${exactTime(byDemand, unit)}.` : ""}`}
          </p>
        </div>
        <LineNumber field="takt" label={`Stated takt (${unit})`} placeholder="From the demand" />
        <LineNumber
          field="available_time"
          label={`Available time (${unit})`}
          hint="Production time in the period of the demand."
        />
        <button type="button" className="button" onClick={() => setCalculating(true)}>
          <CalendarClock />
          Work it out from shifts
        </button>
        {calculating && <ShiftDialog onClose={() => setCalculating(false)} />}
        <LineNumber
          field="operators"
          label="Head count"
          placeholder="None"
          hint="To balance for while there is no takt."
        />
      </div>
      <div className="stack">
        <SelectField
          label="What must fit the takt"
          hint={CAPACITY_HINTS[capacity]}
          value={capacity}
          choices={[
            ["each", "Every variant"],
            ["average", "The mean, by demand"],
          ]}
          onChange={(choice) => editor.change({ capacity: choice })}
        />
        {(capacity === "average" || draft.max_overload !== 1.3) && (
          <LineNumber
            field="max_overload"
            empty={1.3}
            label="Overload limit (takts)"
            hint="The most that any one variant may take. 1.3 is 30% over."
          />
        )}
      </div>
    </aside>
  );
}
