import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import {
  isSearching,
  refreshScenarios,
  restoreScenario,
  type ScenarioSummary,
  scenariosQuery,
} from "../../api/scenarios";
import { Refusal } from "../../ui/Notice";
import { Spinner } from "../../ui/Placeholder";
import { count, moment, time } from "../../ui/words";
import { letterOf } from "../balance/address";
import { useOpenLine } from "../line/openLine";
import { MOST_COMPARED, type Show } from "./address";

interface ScenarioListProps {
  items: ScenarioSummary[];
  shown: string[];
  show: Show;
  onMore?: () => void;
}

export function ScenarioList({ items, shown, show, onMore }: ScenarioListProps) {
  const { line } = useOpenLine();
  const full = shown.length >= MOST_COMPARED;
  const advice = items.length < 2 ? "" : full ? "Six is the most" : "Tick to compare";
  return (
    <section className="run-list" aria-label="Scenarios">
      <div className="row">
        <h2>Scenarios</h2>
        <span className="hint push">{items.length === 0 ? "None yet" : advice}</span>
      </div>
      <ul>
        {items.map((scenario) => {
          const { id, name, figures } = scenario;
          const place = shown.indexOf(id);
          return (
            <li key={id} className={place < 0 ? undefined : "open"}>
              <span className="run-marks">
                <input
                  type="checkbox"
                  aria-label={`Compare: ${name}`}
                  checked={place >= 0}
                  disabled={full && place < 0}
                  onChange={() => show(place < 0 ? [...shown, id] : shown.toSpliced(place, 1))}
                />
                {place >= 0 && shown.length > 1 && <span className="letter">{letterOf(place)}</span>}
              </span>
              <button type="button" className="run-entry" title={`Open: ${name}`} onClick={() => show([id])}>
                <span className="row">
                  <b className="clip">{name}</b>
                  {scenario.current && <span className="badge good push">Current</span>}
                </span>
                <span className="row">
                  <span className="hint clip">
                    {figures
                      ? `${count(figures.metrics.operators, "operator")} · ${time(figures.takt, line.time_unit)}`
                      : "No balance"}
                  </span>
                  <State {...scenario} />
                </span>
              </button>
            </li>
          );
        })}
      </ul>
      {onMore && (
        <button type="button" className="button quiet" onClick={onMore}>
          Show older scenarios
        </button>
      )}
    </section>
  );
}

function State(scenario: ScenarioSummary) {
  if (isSearching(scenario)) {
    return (
      <span className="badge push">
        <Spinner />
        Balancing
      </span>
    );
  }
  if (scenario.outdated) return <span className="badge scenario-caveat push">Outdated</span>;
  const broken = scenario.figures?.violations;
  return broken ? <span className="badge bad push">{count(broken, "violation")}</span> : null;
}

/** Nothing while no scenario has been deleted. */
export function DeletedScenarios({ show }: { show: Show }) {
  const { line } = useOpenLine();
  const client = useQueryClient();
  const deleted = useQuery(scenariosQuery(line, 1000, true)).data?.items ?? [];
  const restore = useMutation({
    mutationFn: restoreScenario,
    onSuccess: ({ id }) => refreshScenarios(client, line.id).then(() => show([id])),
  });
  if (deleted.length === 0) return null;
  return (
    <details className="fold">
      <summary>Deleted scenarios ({deleted.length})</summary>
      {deleted.map(({ id, name, updated_at }) => (
        <div key={id} className="row">
          <span className="clip">{name}</span>
          <span className="hint push scenario-moment">{moment(updated_at)}</span>
          <button
            type="button"
            className="button quiet small"
            aria-label={`Restore: ${name}`}
            onClick={() => restore.mutate(id)}
          >
            Restore
          </button>
        </div>
      ))}
      <Refusal title="It was not restored" error={restore.error} />
    </details>
  );
}
