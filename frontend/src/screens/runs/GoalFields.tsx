import type { GoalKind, Method } from "../../api/types";
import { CheckField, choicesOf, NumberField, SelectField } from "../../ui/fields";
import { LAYOUT_WORDS, listed } from "../../ui/words";
import { useOpenLine } from "../line/openLine";
import { type DraftProps, takesOperators, takesTakt } from "./draft";
import { FurtherGoals } from "./FurtherGoals";
import { ParameterFields } from "./ParameterFields";
import "./runs.css";

const GOAL_WORDS: Record<GoalKind, string> = {
  operators: "Fewest operators for a takt",
  takt: "Shortest takt for a head count",
  feasible: "Fit a takt and a head count",
  efficiency: "Best efficiency in a range",
};

const HEADS = { min: 1, step: 1 };

/** What is asked for: the first goal with its figures, and the layout. */
export function GoalFields({ draft, edit }: DraftProps) {
  const { line } = useOpenLine();
  const alone =
    draft.layout === "multi_manned" && [line, ...line.stations].every((each) => (each.max_operators ?? 1) === 1);
  return (
    <>
      <SelectField
        label="Goal"
        value={draft.goal}
        choices={choicesOf(GOAL_WORDS)}
        onChange={(goal) => edit({ goal })}
      />
      <div className="field-pair">
        {takesTakt(draft) && (
          <NumberField
            label={`Takt (${line.time_unit})`}
            min={0}
            value={draft.takt}
            onChange={(takt) => edit({ takt })}
          />
        )}
        {takesOperators(draft) && (
          <NumberField
            label="Operators"
            {...HEADS}
            value={draft.operators}
            onChange={(operators) => edit({ operators })}
          />
        )}
        {draft.goal === "efficiency" && (
          <>
            <NumberField
              label="Fewest operators"
              {...HEADS}
              value={draft.fewest}
              onChange={(fewest) => edit({ fewest })}
            />
            <NumberField label="Most operators" {...HEADS} value={draft.most} onChange={(most) => edit({ most })} />
          </>
        )}
      </div>
      {draft.goal === "operators" && (
        <CheckField
          label="Then tighten the takt for them"
          value={draft.tighten}
          onChange={(tighten) => edit({ tighten })}
        />
      )}
      <SelectField
        label="Layout"
        hint={alone && "This line allows only one operator a station."}
        value={draft.layout}
        choices={choicesOf(LAYOUT_WORDS)}
        onChange={(layout) => edit({ layout })}
      />
    </>
  );
}

/** How the search goes about it: further goals, time limit and seed. */
export function SearchFields({ draft, edit }: DraftProps) {
  return (
    <>
      <FurtherGoals goals={draft.furtherGoals} onChange={(furtherGoals) => edit({ furtherGoals })} />
      <div className="field-pair">
        <NumberField
          label="Time limit (s)"
          min={0}
          value={draft.timeLimit}
          onChange={(timeLimit) => edit({ timeLimit })}
        />
        <NumberField label="Seed" min={0} step={1} value={draft.seed} onChange={(seed) => edit({ seed })} />
      </div>
    </>
  );
}

export function MethodParameters({ method, draft, edit }: DraftProps & { method: Method }) {
  return (
    <ParameterFields
      schema={method.parameters}
      entries={draft.parameters[method.name] ?? {}}
      onChange={(entries) => edit({ parameters: { ...draft.parameters, [method.name]: entries } })}
    />
  );
}

export const fits = (method: Method) => method.cannot_take.length === 0 && !method.unavailable;

export const whyNot = (method: Method) =>
  method.cannot_take.length > 0
    ? `Does not take ${listed(method.cannot_take, "disjunction")}.`
    : `The server ${method.unavailable}`;
