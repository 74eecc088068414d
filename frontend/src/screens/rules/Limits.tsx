import { Plus } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import type { Task } from "../../api/types";
import { own } from "../../editing/entries";
import { faultAt, useEditor } from "../../editing/useEditor";
import { numberOf, textOf } from "../../sheet/text";
import { Form } from "../../ui/Form";
import { NumberField, TextField } from "../../ui/fields";
import { count, figure } from "../../ui/words";
import { EditField } from "../editor/fields";
import { loadNames } from "../tasks/taskColumns";

/** What a limit has to be set against. */
function usage(tasks: Task[], load: string): string {
  const amounts = tasks.map(({ loads }) => Number(own(loads, load))).filter((amount) => amount > 0);
  if (amounts.length === 0) return "No task has this load yet.";
  const total = amounts.reduce((sum, amount) => sum + amount);
  return `${figure(total)} in all, from ${count(amounts.length, "task")}; the largest is ${figure(Math.max(...amounts))}.`;
}

export function Limits() {
  const { editor, draft, faults } = useEditor();
  const [name, setName] = useState("");
  const [most, setMost] = useState("");
  const names = loadNames(draft).sort();
  const setLimit = (load: string, text: string) => {
    const others = Object.entries(draft.limits).filter(([other]) => other !== load);
    editor.change({ limits: Object.fromEntries(text ? [...others, [load, numberOf(text, 0)]] : others) });
  };
  return (
    <div className="card form-card">
      <p className="soft">
        A load is anything beside time that adds up over an operator’s tasks, such as rack space or an ergonomic score.
        Each has a column under <Link to="../tasks">Tasks</Link>. Empty a limit to lift it.
      </p>
      {names.length > 0 && (
        <div className="form-grid">
          {names.map((load) => (
            <EditField
              key={load}
              label={`Most ${load} for an operator`}
              hint={usage(draft.tasks, load)}
              placeholder="No limit"
              value={textOf(own(draft.limits, load))}
              fault={faultAt(faults, "limits", load)}
              onCommit={(text) => setLimit(load, text)}
            />
          ))}
        </div>
      )}
      <Form
        className="form-grid new-limit"
        onSubmit={() => {
          setLimit(name.trim(), most);
          setName("");
          setMost("");
        }}
      >
        <TextField
          label="New load"
          required
          pattern=".*\S.*"
          maxLength={200}
          placeholder="Such as space"
          value={name}
          onChange={setName}
        />
        <NumberField label="Its limit" min={0} value={most} onChange={setMost} />
        <button type="submit" className="button">
          <Plus />
          Add limit
        </button>
      </Form>
    </div>
  );
}
