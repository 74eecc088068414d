import { type InputHTMLAttributes, type ReactNode, useId } from "react";

interface Labelled<Value> {
  label: string;
  hint?: ReactNode;
  value: Value;
  onChange: (value: Value) => void;
}

export type Choices<Value extends string> = readonly (readonly [value: Value, words: string])[];

export function choicesOf<Value extends string>(words: Record<Value, string>): Choices<Value> {
  return Object.entries(words) as [Value, string][];
}

function Field({ id, label, hint, children }: { id: string; label: string; hint: ReactNode; children: ReactNode }) {
  return (
    <div className="field">
      <label className="field-label" htmlFor={id}>
        {label}
      </label>
      {children}
      <Hint id={id} hint={hint} />
    </div>
  );
}

function Hint({ id, hint }: { id: string; hint: ReactNode }) {
  if (!hint) return null;
  return (
    <p className="hint" id={`${id}hint`}>
      {hint}
    </p>
  );
}

const describedBy = (id: string, hint: ReactNode) => ({ id, "aria-describedby": hint ? `${id}hint` : undefined });

type InputProps = Labelled<string> & Omit<InputHTMLAttributes<HTMLInputElement>, "value" | "onChange">;

export function TextField({ label, hint, onChange, ...input }: InputProps) {
  const id = useId();
  return (
    <Field id={id} label={label} hint={hint}>
      <input className="input" {...describedBy(id, hint)} {...input} onChange={(e) => onChange(e.target.value)} />
    </Field>
  );
}

export function NumberField(props: InputProps) {
  return <TextField type="number" step="any" required {...props} />;
}

export function Options<Value extends string>({ choices }: { choices: Choices<Value> }) {
  return choices.map(([value, words]) => (
    <option key={value} value={value}>
      {words}
    </option>
  ));
}

type ChoiceProps<Value extends string> = Labelled<Value> & { choices: Choices<Value> };

export function SelectField<Value extends string>({ label, hint, value, onChange, choices }: ChoiceProps<Value>) {
  const id = useId();
  return (
    <Field id={id} label={label} hint={hint}>
      <select
        className="input"
        {...describedBy(id, hint)}
        value={value}
        onChange={(event) => onChange(event.target.value as Value)}
      >
        <Options choices={choices} />
      </select>
    </Field>
  );
}

export function CheckField({ label, hint, value, onChange, disabled }: Labelled<boolean> & { disabled?: boolean }) {
  const id = useId();
  return (
    <div className="check">
      <input
        type="checkbox"
        {...describedBy(id, hint)}
        checked={value}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      <div>
        <label htmlFor={id} className={disabled ? "soft" : undefined}>
          {label}
        </label>
        <Hint id={id} hint={hint} />
      </div>
    </div>
  );
}

export function Segmented<Value extends string>({ label, value, onChange, choices }: ChoiceProps<Value>) {
  const name = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={label}>
      {choices.map(([choice, words]) => (
        <label key={choice}>
          <input
            type="radio"
            className="cover"
            name={name}
            checked={choice === value}
            onChange={() => onChange(choice)}
          />
          {words}
        </label>
      ))}
    </div>
  );
}
