import { X } from "lucide-react";
import type { ReactNode } from "react";
import type { View } from "../../api/balances";
import type { Metrics } from "../../api/types";
import type { Colouring } from "../../charts/paint";
import type { ChartKind } from "./address";

/** What a pane tells the comparison, so that all share a scale and can show their differences. */
export interface Measure {
  metrics: Metrics;
  unit: string;
  highest: number;
}

/** A pane's place in the comparison. */
export interface Seat {
  id: string;
  letter: string | null;
  view: View;
  chart: ChartKind;
  colouring: Colouring;
  search: string;
  ceiling: number;
  baseline: Metrics | undefined;
  station: number | null;
  /** Where the chosen station is shown, beneath all panes. */
  dock: HTMLElement | null;
  report: (id: string, measure?: Measure) => void;
  choose: (station: number | null) => void;
  /** Opens other balances in the place of all that are open. */
  show: (ids: string[]) => void;
  close: () => void;
}

interface PaneProps {
  seat: Seat;
  title: string;
  note?: string;
  actions?: ReactNode;
  children: ReactNode;
}

export function Pane({ seat, title, note, actions, children }: PaneProps) {
  return (
    <section className="card pane" aria-label={seat.letter ? `Balance ${seat.letter}` : "Balance"}>
      <header className="card-head">
        {seat.letter && <span className="letter">{seat.letter}</span>}
        <h2 className="clip">{title}</h2>
        <span className="hint clip pane-note">{note}</span>
        {actions}
        {seat.letter && (
          <button type="button" className="button quiet" aria-label={`Close ${seat.letter}`} onClick={seat.close}>
            <X />
          </button>
        )}
      </header>
      {children}
    </section>
  );
}
