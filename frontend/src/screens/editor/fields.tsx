import { type InputHTMLAttributes, type ReactNode, useId, useMemo, useState } from "react";
import type { Line, Task } from "../../api/types";
import { taskWords } from "../../editing/entries";
import { faultAt, useEditor } from "../../editing/useEditor";
import { numberOf, textOf } from "../../sheet/text";
import { TextField } from "../../ui/fields";
import { capitalised } from "../../ui/words";

interface Committing extends Omit<InputHTMLAttributes<HTMLInputElement>, "value" | "onChange"> {
  value: string;
  onCommit: (text: string) => void;
}

/** Text counts as an edit once it is complete: at Enter, or when the field is left. Escape takes it back. */
function useTyping({ value, onCommit, ...input }: Committing) {
  const [typed, setTyped] = useState<string | null>(null);
  const commit = () => {
    setTyped(null);
    if (typed !== null && typed !== value) onCommit(typed.trim());
  };
  const onKeyDown = ({ key }: { key: string }) => (key === "Enter" ? commit() : key === "Escape" && setTyped(null));
  return { ...input, type: "text", value: typed ?? value, onChange: setTyped, onBlur: commit, onKeyDown };
}

export function EditInput(props: Committing & { "aria-label": string }) {
  const { onChange, ...input } = useTyping(props);
  return <input className="input" {...input} onChange={(event) => onChange(event.target.value)} />;
}

export const FaultText = ({ fault }: { fault: string }) => <span className="fault-text">{capitalised(fault)}</span>;

export function EditField({
  label,
  hint,
  fault,
  ...props
}: Committing & { label: string; hint?: ReactNode; fault?: string }) {
  const said = fault ? <FaultText fault={fault} /> : hint;
  return <TextField label={label} hint={said} aria-invalid={Boolean(fault)} {...useTyping(props)} />;
}

interface LineNumberProps {
  field: { [Field in keyof Line]-?: number extends Line[Field] ? Field : never }[keyof Line];
  label: string;
  hint?: ReactNode;
  placeholder?: string;
  /** What an empty field means. */
  empty?: number | null;
}

/** One of the line's own numbers. */
export function LineNumber({ field, empty = null, ...words }: LineNumberProps) {
  const { editor, draft, faults } = useEditor();
  return (
    <EditField
      {...words}
      inputMode="decimal"
      value={textOf(draft[field])}
      fault={faultAt(faults, field)}
      onCommit={(text) => editor.change({ [field]: numberOf(text, empty) })}
    />
  );
}

const MOST_OFFERED = 50;

interface TaskPickerProps {
  label: string;
  tasks: Task[];
  onPick: (id: string) => void;
}

/** Finds a task by its id or by words of its name. Enter takes the best match. */
export function TaskPicker({ label, tasks, onPick }: TaskPickerProps) {
  const list = useId();
  const [text, setText] = useState("");
  const matches = useMemo(() => {
    const sought = text.trim().toLowerCase();
    const exact = tasks.filter((task) => task.id.toLowerCase() === sought);
    return [...new Set([...exact, ...tasks.filter((task) => taskWords(task).toLowerCase().includes(sought))])];
  }, [tasks, text]);
  const pick = (task: Task | undefined) => {
    if (!task) return;
    setText("");
    onPick(task.id);
  };
  return (
    <div>
      <input
        type="text"
        className="input"
        list={list}
        aria-label={label}
        placeholder={label}
        value={text}
        onChange={({ target, nativeEvent }) => {
          setText(target.value);
          const typed = nativeEvent instanceof InputEvent && nativeEvent.inputType !== "insertReplacementText";
          if (!typed) pick(tasks.find((task) => task.id === target.value));
        }}
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          if (text.trim()) pick(matches[0]);
        }}
      />
      <datalist id={list}>
        {matches.slice(0, MOST_OFFERED).map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </datalist>
      {text && matches.length === 0 && (
        <p className="hint" role="status">
          No task matches.
        </p>
      )}
    </div>
  );
}

export function Search({ label, value, onChange }: { label: string; value: string; onChange: (text: string) => void }) {
  return (
    <input
      type="search"
      className="input"
      aria-label={label}
      placeholder={label}
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}
