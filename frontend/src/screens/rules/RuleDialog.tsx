import { X } from "lucide-react";
import { useState } from "react";
import type { Task } from "../../api/types";
import { type Rule, taskWords } from "../../editing/entries";
import { numberOf, textOf } from "../../sheet/text";
import { Dialog } from "../../ui/Dialog";
import { Form } from "../../ui/Form";
import { CheckField, NumberField, SelectField } from "../../ui/fields";
import { TaskPicker } from "../editor/fields";
import { KINDS, type KindKey, kindOf } from "./ruleWords";

interface RuleDialogProps {
  rule: Rule;
  tasks: Task[];
  onSave: (rule: Rule) => void;
  onClose: () => void;
}

export function RuleDialog({ rule, tasks, onSave, onClose }: RuleDialogProps) {
  const [kind, setKind] = useState(kindOf(rule));
  const [chosen, setChosen] = useState(rule.tasks);
  const [min, setMin] = useState(textOf(rule.min));
  const [max, setMax] = useState(textOf(rule.max));
  const [empty, setEmpty] = useState(rule.empty);
  const { type, scope, hint } = KINDS[kind];
  const isDistance = type === "distance";
  const complete = isDistance ? chosen.length === 2 : chosen.length > 1;
  const gap = { required: false, step: 1 };
  return (
    <Dialog title={rule.tasks.length ? "Edit rule" : "New rule"} narrow onClose={onClose}>
      <Form
        className="stack padded"
        onSubmit={() => {
          const distance = { min: numberOf(min, null), max: numberOf(max, null), empty };
          onSave({ type, tasks: chosen, scope, ...(isDistance ? distance : { min: null, max: null, empty: false }) });
          onClose();
        }}
      >
        <SelectField
          label="Kind of rule"
          hint={hint}
          value={kind}
          choices={Object.entries(KINDS).map(([key, { title }]) => [key as KindKey, title])}
          onChange={setKind}
        />
        <fieldset className="field">
          <legend className="field-label">Tasks</legend>
          <div className="chips">
            {chosen.map((id) => (
              <span key={id} className="chip">
                {taskWords(tasks.find((task) => task.id === id) ?? { id, name: "" })}
                <button
                  type="button"
                  className="button quiet small"
                  aria-label={`Take out task ${id}`}
                  onClick={() => setChosen(chosen.filter((other) => other !== id))}
                >
                  <X />
                </button>
              </span>
            ))}
          </div>
          <TaskPicker
            label="Add a task by id or name"
            tasks={tasks.filter(({ id }) => !chosen.includes(id))}
            onPick={(id) => setChosen([...chosen, id])}
          />
        </fieldset>
        {isDistance && (
          <>
            <div className="field-pair">
              <NumberField label="At least (stations)" {...gap} min={0} placeholder="0" value={min} onChange={setMin} />
              <NumberField
                label="At most (stations)"
                {...gap}
                min={min || 0}
                placeholder="No limit"
                value={max}
                onChange={setMax}
              />
            </div>
            <CheckField label="The stations between them hold no work" value={empty} onChange={setEmpty} />
          </>
        )}
        <div className="row">
          {!complete && <span className="hint">Choose {isDistance ? "exactly" : "at least"} two tasks.</span>}
          <button type="submit" className="button primary push" disabled={!complete}>
            Save rule
          </button>
        </div>
      </Form>
    </Dialog>
  );
}
