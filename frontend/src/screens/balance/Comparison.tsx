import { TableProperties } from "lucide-react";
import { useCallback, useState } from "react";
import type { View } from "../../api/balances";
import { Options, Segmented } from "../../ui/fields";
import { useOpenLine } from "../line/openLine";
import { type Address, CURRENT, letterOf } from "./address";
import { CurrentPane } from "./CurrentPane";
import { AllMetrics } from "./Figures";
import type { Measure, Seat } from "./Pane";
import { RunPane } from "./RunPane";

/** The open balances side by side, on one scale. */
export function Comparison({ address }: { address: Address }) {
  const { shown, view } = address;
  const [measures, setMeasures] = useState<Record<string, Measure | undefined>>({});
  const report = useCallback((id: string, measure?: Measure) => setMeasures((all) => ({ ...all, [id]: measure })), []);
  const [dock, setDock] = useState<HTMLElement | null>(null);
  const [tabled, setTabled] = useState(false);
  const first = measures[shown[0] ?? ""];
  const several = shown.length > 1;
  const measured = shown.flatMap((id, position) => {
    const measure = measures[id];
    return measure ? [{ ...measure, title: several ? letterOf(position) : "Value" }] : [];
  });

  const seatOf = (id: string, position: number): Seat => {
    const alike = measured.filter(({ unit }) => unit === measures[id]?.unit);
    return {
      id,
      letter: several ? letterOf(position) : null,
      view,
      ceiling: Math.max(0, ...alike.map(({ highest }) => highest)),
      baseline: position > 0 && first?.unit === measures[id]?.unit ? first?.metrics : undefined,
      station: address.stationOf(id),
      dock,
      report,
      choose: (station) => address.choose(id, station),
      close: () => address.show(shown.toSpliced(position, 1)),
    };
  };
  return (
    <>
      <div className="row toolbar">
        <h2>Station loads</h2>
        <ViewPicker view={view} onChange={address.setView} />
        {several && <span className="hint clip">On one scale; differences are from A.</span>}
        <button type="button" className="button quiet push" disabled={!measured.length} onClick={() => setTabled(true)}>
          <TableProperties />
          All metrics
        </button>
      </div>
      <div className={several ? "panes several" : "panes"}>
        {shown.map((id, position) => {
          const Shown = id === CURRENT ? CurrentPane : RunPane;
          return <Shown key={id} seat={seatOf(id, position)} />;
        })}
      </div>
      <div ref={setDock} className="dock" />
      {tabled && <AllMetrics columns={measured} onClose={() => setTabled(false)} />}
    </>
  );
}

function ViewPicker({ view, onChange }: { view: View; onChange: (view: View) => void }) {
  const { variants } = useOpenLine().line;
  if (variants.length < 2) return null;
  return (
    <>
      <Segmented
        label="View"
        value={"view" in view ? view.view : "variant"}
        choices={[
          ["mean", "Mean"],
          ["peak", "Peak"],
          ["variant", "One variant"],
        ]}
        onChange={(choice) => onChange(choice === "variant" ? { variant: variants[0]?.id ?? "" } : { view: choice })}
      />
      {"variant" in view ? (
        <select
          className="input variant-picker"
          aria-label="Variant in the chart"
          value={view.variant}
          onChange={(event) => onChange({ variant: event.target.value })}
        >
          <Options choices={variants.map(({ id }) => [id, id])} />
        </select>
      ) : (
        <span className="hint clip">
          {view.view === "mean" ? "The variants weighted by their demand." : "Each operator’s longest variant."}
        </span>
      )}
    </>
  );
}
