import { useId } from "react";
import { TextField } from "../../ui/fields";
import "./dialogs.css";

interface Naming {
  name: string;
  notes: string;
}

export function NameFields({ value, onChange }: { value: Naming; onChange: (value: Naming) => void }) {
  const id = useId();
  return (
    <>
      <TextField
        label="Name"
        required
        maxLength={200}
        value={value.name}
        onChange={(name) => onChange({ ...value, name })}
      />
      <div className="field">
        <label className="field-label" htmlFor={id}>
          Notes
        </label>
        <textarea
          id={id}
          className="input scenario-notes-input"
          maxLength={10_000}
          placeholder="What is assumed, and why"
          value={value.notes}
          onChange={(event) => onChange({ ...value, notes: event.target.value })}
        />
      </div>
    </>
  );
}
