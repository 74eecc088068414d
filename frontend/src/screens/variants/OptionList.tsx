import { renameOption } from "../../editing/references";
import { useEditor } from "../../editing/useEditor";
import { percent } from "../../ui/words";
import { EditInput } from "../editor/fields";
import { demandOf, type OptionUse } from "./demand";

export function OptionList({ uses }: { uses: OptionUse[] }) {
  const { editor, draft } = useEditor();
  const total = demandOf(draft.variants);
  return (
    <section className="card options" aria-label="Options">
      {uses.length > 0 && (
        <table className="table">
          <thead>
            <tr>
              <th>Option</th>
              <th className="number">Take rate</th>
              <th className="number">Tasks</th>
            </tr>
          </thead>
          <tbody>
            {uses.map(({ name, variants, tasks }) => (
              <tr key={name}>
                <td>
                  <EditInput
                    aria-label={`Name of option ${name}`}
                    value={name}
                    onCommit={(text) => text && editor.edit((line) => renameOption(line, name, text))}
                  />
                </td>
                <td className="number">
                  {variants.length ? (
                    percent(demandOf(variants) / (total || 1))
                  ) : (
                    <span className="badge">No variant</span>
                  )}
                </td>
                <td className="number">{tasks}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <div className="stack padded">
        {uses.length === 0 && <h2>No options yet</h2>}
        <p className="hint">
          An option is something that only some variants have, such as a sunroof. Type it under <b>Options</b>, and name
          it in a task’s <b>Only when</b>: the other variants then skip that task.
        </p>
      </div>
    </section>
  );
}
