import type { ReactNode } from "react";
import type { ComparedScenario } from "../../api/scenarios";
import { letterOf } from "../balance/address";
import { type FigureRow, signed } from "./figures";

interface FigureTableProps {
  title: string;
  rows: FigureRow[];
  scenarios: ComparedScenario[];
  /** What stands over a scenario's column, beside its letter. */
  head: (scenario: ComparedScenario, column: number) => ReactNode;
}

/** A row for each figure, and for each scenario its value and its difference. */
export function FigureTable({ title, rows, scenarios, head }: FigureTableProps) {
  const columns = scenarios.map((scenario, column) => ({ scenario, column, letter: letterOf(column) }));
  return (
    <table className="table figure-table" data-count={scenarios.length}>
      <thead>
        <tr>
          <th scope="col">{title}</th>
          {columns.map(({ scenario, column, letter }) => (
            <th key={letter} scope="col">
              <div className="column-head">
                <span className="letter">{letter}</span>
                {head(scenario, column)}
              </div>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.name} data-figure={row.name}>
            <th scope="row" className="clip" title={row.sentence}>
              {row.label} <span className="hint">{row.sentence}</span>
            </th>
            {columns.map(({ scenario, letter }) => {
              const value = row.of(scenario);
              return (
                <td key={letter} className={scenario.is_baseline ? "baseline" : undefined}>
                  <div>
                    <span>{value == null ? "–" : row.format(value)}</span>{" "}
                    <small>{value != null && signed(row, scenario.differences[row.name])}</small>
                  </div>
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
