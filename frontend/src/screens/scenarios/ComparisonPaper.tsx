import { createPortal } from "react-dom";
import type { ComparedScenario, ScenarioComparison } from "../../api/scenarios";
import { placeWords } from "../../ui/words";
import { letterOf } from "../balance/address";
import { useOpenLine } from "../line/openLine";
import { ComparedCharts } from "./charts";
import { FigureTable } from "./FigureTable";
import { figureRows } from "./figures";
import { baselineWords, caveat, changeWords, hasCrews, ratesWords, some } from "./words";
import "./paper.css";

/** The moves that the page has room to name, over all scenarios. */
const MOST_MOVES = 60;

/** What is printed in place of the screen. It is laid out unseen at the paper's size, since Plotly draws in pixels. */
export function ComparisonPaper({ comparison }: { comparison: ScenarioComparison }) {
  const { line } = useOpenLine();
  const { scenarios, rates, moved } = comparison;
  const { main, further } = figureRows(comparison.time_unit, rates);
  const head = (scenario: ComparedScenario) => (
    <>
      <span className="column-name">{scenario.name}</span>
      <span className="column-note">{changeWords(scenario.changes, line)}</span>
      {caveat(scenario) && <span className="column-note broken">{caveat(scenario)}</span>}
    </>
  );
  const crews = scenarios.some(hasCrews);
  const movesOf = (column: number) =>
    moved.flatMap(({ task, baseline, places: { [column]: place } }) =>
      place ? [`${task}\u00a0(${placeWords(baseline, crews)}→${placeWords(place, crews)})`] : [],
    );
  const room = Math.floor(MOST_MOVES / Math.max(1, scenarios.filter((one) => one.metrics?.moves).length));
  return createPortal(
    <article className="comparison-paper">
      <header>
        <div>
          <p className="paper-kind">Scenarios compared</p>
          <h2 className="clip">{comparison.line}</h2>
        </div>
        <span>{new Date().toLocaleDateString("en-GB", { dateStyle: "medium" })}</span>
      </header>
      <FigureTable title="" rows={[...main, ...further]} {...{ scenarios, head }} />
      <ComparedCharts comparison={comparison} />
      <div className="paper-moves">
        {moved.length > 0 && <h2>Tasks that move, with their old and new station</h2>}
        {scenarios.map(
          ({ metrics }, column) =>
            Boolean(metrics?.moves) && (
              <p key={letterOf(column)}>
                <b>{letterOf(column)}:</b> {some(movesOf(column), room)}
              </p>
            ),
        )}
      </div>
      <footer>
        {baselineWords(comparison)} {ratesWords(rates)}
      </footer>
    </article>,
    document.body,
  );
}
