import { Square } from "lucide-react";
import { isSearching, type Scenario } from "../../api/scenarios";
import { Notice } from "../../ui/Notice";
import { Spinner } from "../../ui/Placeholder";
import { WriteButton } from "../../ui/WriteButton";
import { count, exactTime } from "../../ui/words";

interface SearchNoticeProps {
  scenario: Scenario;
  unit: string;
  onStop: () => void;
}

/** A search under way, or why the last one gave no balance. */
export function SearchNotice({ scenario, unit, onStop }: SearchNoticeProps) {
  if (!scenario.search) return null;
  const { state, compiling, error, outcome } = scenario.search;
  if (isSearching(scenario)) {
    const best =
      outcome?.metrics && outcome.takt
        ? `. Best so far: ${count(outcome.metrics.operators, "operator")} at ${exactTime(outcome.takt, unit)}`
        : "";
    const doing = compiling ? "Compiling the search, which happens once" : `Balancing${best}`;
    return (
      <div className="card row scenario-search">
        <Spinner />
        <span role="status">{state === "queued" ? "Waiting for a free worker" : doing}</span>
        <WriteButton className="button push" onClick={onStop}>
          <Square />
          Stop
        </WriteButton>
      </div>
    );
  }
  if (state !== "failed" && outcome?.metrics) return null;
  const infeasible = outcome?.status === "infeasible";
  const unfound =
    state === "cancelled" ? "The search was stopped before it had a balance" : "No balance was found in time";
  return (
    <Notice
      tone={error || infeasible ? "fault" : "ask"}
      title={error ? "The search failed" : infeasible ? "No balance is possible with these changes" : unfound}
      items={(error ?? outcome?.reason)?.split("\n")}
    >
      {scenario.balance && <p>The scenario keeps the balance that it had.</p>}
    </Notice>
  );
}

/** What the last search has proven about the balance that it found. */
export function proofWords(scenario: Scenario, unit: string): string {
  const { search, outdated } = scenario;
  const outcome = search?.outcome;
  if (!outcome?.metrics || outdated || search?.state === "failed" || isSearching(scenario)) return "";
  const { goal, status, lower_bound: bound } = outcome;
  if (goal === "operators" && status === "optimal") return "No balance needs fewer operators.";
  if (goal === "takt" && status === "optimal") return "No shorter takt is possible with this crew.";
  if (goal === "operators" && bound) return `Fewer than ${count(bound, "operator")} is impossible.`;
  return goal === "takt" && bound ? `A takt below ${exactTime(bound, unit)} is impossible with this crew.` : "";
}
