import type { ReactNode } from "react";
import type { View } from "../../api/balances";
import { COLOURING_WORDS, type Colouring } from "../../charts/paint";
import { choicesOf, Options, Segmented } from "../../ui/fields";
import { useOpenLine } from "../line/openLine";
import { type Address, CHART_WORDS } from "./address";

interface ToolbarProps {
  address: Address;
  search: string;
  onSearch: (text: string) => void;
  children: ReactNode;
}

/** How the open balances are drawn. */
export function Toolbar({ address, search, onSearch, children }: ToolbarProps) {
  const mixed = useOpenLine().line.variants.length > 1;
  return (
    <div className="row toolbar">
      {mixed ? (
        <Segmented label="Chart" value={address.chart} choices={choicesOf(CHART_WORDS)} onChange={address.setChart} />
      ) : (
        <h2>Station loads</h2>
      )}
      {address.chart === "loads" && mixed && <ViewPicker view={address.view} onChange={address.setView} />}
      <span className="push" />
      {address.chart === "loads" && (
        <>
          <select
            className="input colour-picker"
            aria-label="Colour by"
            value={address.colouring}
            onChange={(event) => address.setColouring(event.target.value as Colouring)}
          >
            <Options
              choices={choicesOf(COLOURING_WORDS).map(([by, words]) => [by, `Colour: ${words.toLowerCase()}`])}
            />
          </select>
          <input
            type="search"
            className="input task-search"
            aria-label="Find a task"
            placeholder="Find a task"
            value={search}
            onChange={(event) => onSearch(event.target.value)}
          />
        </>
      )}
      {children}
    </div>
  );
}

function ViewPicker({ view, onChange }: { view: View; onChange: (view: View) => void }) {
  const { variants } = useOpenLine().line;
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
        <span className="hint clip view-hint">
          {view.view === "mean" ? "The variants weighted by their demand." : "Each operator’s longest variant."}
        </span>
      )}
    </>
  );
}
