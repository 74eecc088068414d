import { useState } from "react";
import { count } from "../../ui/words";
import "./dialogs.css";

/** Typed numbers by name. A map, since a user's name for something may be "constructor". */
export type Texts = ReadonlyMap<string, string>;

export const textsOf = (amounts: Record<string, number>): Texts =>
  new Map(Object.entries(amounts).map(([name, amount]) => [name, String(amount)]));

export const amountsOf = (texts: Texts): Record<string, number> =>
  Object.fromEntries([...texts].filter(([, text]) => text !== "").map(([name, text]) => [name, Number(text)]));

const MOST_SHOWN = 50;

interface AmountListProps {
  /** Begins the name of each field. */
  label: string;
  /** Each name with the amount that holds while its field is empty. */
  entries: [name: string, otherwise: string][];
  value: Texts;
  onChange: (value: Texts) => void;
}

/** A number for each of many names, of which a few are in sight and the others are found by typing. */
export function AmountList({ label, entries, value, onChange }: AmountListProps) {
  const [sought, setSought] = useState("");
  const found = entries.filter(([name]) => name.toLowerCase().includes(sought.trim().toLowerCase()));
  if (entries.length === 0) return null;
  return (
    <>
      {entries.length > MOST_SHOWN && (
        <input
          type="search"
          className="input"
          aria-label="Find by name"
          placeholder={`Find among ${count(entries.length, "name")}`}
          value={sought}
          onChange={(event) => setSought(event.target.value)}
        />
      )}
      <div className="amount-list">
        {found.slice(0, MOST_SHOWN).map(([name, otherwise]) => (
          <label key={name}>
            <span className="clip">{name}</span>
            <input
              type="number"
              className="input"
              step="any"
              min={0}
              aria-label={`${label} ${name}`}
              placeholder={otherwise}
              value={value.get(name) ?? ""}
              onChange={(event) => onChange(new Map(value).set(name, event.target.value))}
            />
          </label>
        ))}
        {found.length > MOST_SHOWN && <p className="hint">And {found.length - MOST_SHOWN} more.</p>}
      </div>
    </>
  );
}
