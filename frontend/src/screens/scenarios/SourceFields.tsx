import { useQuery } from "@tanstack/react-query";
import { handListQuery } from "../../api/hand";
import { isActive, runsQuery } from "../../api/runs";
import { type ScenarioFields, scenariosQuery } from "../../api/scenarios";
import type { Line, Request } from "../../api/types";
import { CheckField, NumberField, SelectField } from "../../ui/fields";
import { moment } from "../../ui/words";
import { useOpenLine } from "../line/openLine";
import { outcomeWords, runTitle } from "../runs/standing";

/** Where a scenario gets its balance: a search for a takt or a crew, the one that it has, or one of the line's. */
export type Source = "takt" | "crew" | "kept" | "floor" | `run ${string}` | `hand ${string}`;

export interface Sourcing {
  source: Source;
  operators: string;
  seconds: string;
  /** The scenario from which a search is to move few tasks. */
  near: string | null;
}

export function requestOf({ source, operators, seconds }: Sourcing): Partial<Request> | null {
  if (source !== "takt" && source !== "crew") return null;
  return { time_limit: Number(seconds), operators: source === "crew" ? Number(operators) : null };
}

export function balanceFieldsOf(source: Source, line: Line): ScenarioFields {
  const [kind, id] = source.split(" ");
  if (kind === "floor") return { balance: line.current_balance };
  return kind === "run" ? { run_id: id } : kind === "hand" ? { balance_id: id } : {};
}

const HINTS: Partial<Record<Source, string>> = {
  takt: "It goes on if you close the browser.",
  crew: "The takt that is found becomes the scenario’s.",
  kept: "It is judged with the changes, and may break restrictions.",
};

interface SourceFieldsProps {
  hasBalance: boolean;
  value: Sourcing;
  onChange: (value: Sourcing) => void;
}

export function SourceFields({ hasBalance, value, onChange }: SourceFieldsProps) {
  const { line } = useOpenLine();
  const runs = useQuery(runsQuery(line.id)).data?.items ?? [];
  const hands = useQuery(handListQuery(line)).data?.items ?? [];
  const current = useQuery(scenariosQuery(line, 1)).data?.items.find((one) => one.current && one.figures);
  const choices: [Source, string][] = [
    ["takt", "Search: the fewest operators for its takt"],
    ["crew", "Search: the shortest takt for a crew"],
    ["kept", hasBalance ? "Keep the one that it has" : "None for now"],
  ];
  if (line.current_balance) choices.push(["floor", "The line’s current balance"]);
  for (const { id, name } of hands) choices.push([`hand ${id}`, `By hand: ${name}`]);
  for (const run of runs) {
    const found = run.outcome && !isActive(run) && outcomeWords(run.outcome, run.request, line.time_unit);
    const when = moment(run.created_at);
    if (found) choices.push([`run ${run.id}`, `Run: ${runTitle(run, line.time_unit)} · ${found} · ${when}`]);
  }
  const copied = "A copy is kept, with its takt and layout unless you give others.";
  return (
    <>
      <SelectField
        label="Balance"
        hint={value.source === "kept" && !hasBalance ? null : (HINTS[value.source] ?? copied)}
        choices={choices}
        value={value.source}
        onChange={(source) => onChange({ ...value, source })}
      />
      {requestOf(value) && (
        <div className="field-pair">
          <NumberField
            label="Time limit (s)"
            min={0.1}
            max={86_400}
            value={value.seconds}
            onChange={(seconds) => onChange({ ...value, seconds })}
          />
          {value.source === "crew" ? (
            <NumberField
              label="Operators"
              min={1}
              step={1}
              value={value.operators}
              onChange={(operators) => onChange({ ...value, operators })}
            />
          ) : (
            <span />
          )}
        </div>
      )}
      {requestOf(value) && current && (
        <CheckField
          label="Move few tasks from the current scenario"
          value={value.near !== null}
          onChange={(near) => onChange({ ...value, near: near ? current.id : null })}
        />
      )}
    </>
  );
}
