import { Plus, X } from "lucide-react";
import type { Layout } from "../../api/types";
import { idsAfter } from "../../editing/entries";
import { deleteSide, renameSide } from "../../editing/references";
import { faultAt, useEditor } from "../../editing/useEditor";
import { choicesOf, SelectField } from "../../ui/fields";
import { LAYOUT_WORDS, UNIT_WORDS } from "../../ui/words";
import { EditField, EditInput, FaultText, LineNumber } from "../editor/fields";
import { LayoutIcon } from "../lines/LayoutIcon";

const LAYOUT_HINTS: Record<Layout, string> = {
  straight: "One operator at each station.",
  u: "An operator may work on the way out and on the way back.",
  sided: "An operator on each side of a large workpiece.",
  multi_manned: "A crew shares the workpiece at each station.",
};

export function LayoutForm() {
  const { editor, draft, faults } = useEditor();
  const { layout } = draft;
  const hasCrews = layout === "sided" || layout === "multi_manned";
  // A setting that the layout does not use stays in view while it has a fault, or it could not be mended.
  const shows = (used: boolean, field: string) => used || faultAt(faults, field) !== "";
  return (
    <div className="card form-card">
      <div className="form-grid">
        <EditField
          label="Name of the line"
          value={draft.name}
          fault={faultAt(faults, "name")}
          onCommit={(name) => editor.change({ name })}
        />
        <SelectField
          label="Times are in"
          hint="This names the unit; it converts no figure."
          value={draft.time_unit}
          choices={choicesOf(UNIT_WORDS)}
          onChange={(unit) => editor.change({ time_unit: unit })}
        />
        <LineNumber
          field="max_stations"
          label="Most stations"
          placeholder="No limit"
          hint="The longest line that the floor takes."
        />
      </div>
      <div className="stack">
        <h3>Layout</h3>
        <div className="layouts" role="radiogroup" aria-label="Layout">
          {choicesOf(LAYOUT_WORDS).map(([choice, words]) => (
            <label key={choice}>
              <input
                type="radio"
                className="cover"
                name="layout"
                checked={choice === layout}
                onChange={() => editor.change({ layout: choice })}
              />
              <LayoutIcon layout={choice} />
              <b>{words}</b>
              <span className="hint">{LAYOUT_HINTS[choice]}</span>
            </label>
          ))}
        </div>
      </div>
      <div className="form-grid">
        {shows(layout === "sided", "sides") && <Sides />}
        {shows(layout === "multi_manned", "max_operators") && (
          <LineNumber
            field="max_operators"
            empty={1}
            label="Most operators at a station"
            hint="A station may have its own limit."
          />
        )}
        {shows(hasCrews, "zone_capacity") && (
          <LineNumber
            field="zone_capacity"
            empty={1}
            label="Operators in one zone at once"
            hint="How many can reach one place on the workpiece."
          />
        )}
        {(!hasCrews || draft.replication_time != null) && <Replication />}
      </div>
    </div>
  );
}

function Sides() {
  const { editor, draft, faults } = useEditor();
  const fault = faultAt(faults, "sides");
  const add = () => editor.change({ sides: [...draft.sides, idsAfter(draft.sides, "Side ")()] });
  return (
    <fieldset className="field">
      <legend className="field-label">Sides, in the order of their operators</legend>
      <ul className="bare-list">
        {draft.sides.map((side, position) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a side keeps its place when it is renamed.
          <li key={position} className="row">
            <EditInput
              aria-label={`Side ${position + 1}`}
              value={side}
              onCommit={(name) => name && editor.edit((line) => renameSide(line, side, name))}
            />
            <button
              type="button"
              className="button quiet"
              aria-label={`Delete side ${side}`}
              disabled={draft.sides.length === 1}
              onClick={() => editor.edit((line) => deleteSide(line, side))}
            >
              <X />
            </button>
          </li>
        ))}
        <li>
          <button type="button" className="button quiet" onClick={add}>
            <Plus />
            Add side
          </button>
        </li>
      </ul>
      {fault && <FaultText fault={fault} />}
    </fieldset>
  );
}

function Replication() {
  const { editor, draft, faults } = useEditor();
  const time = draft.replication_time;
  const kind = time == null ? "none" : time === "takt" ? "takt" : "time";
  const fault = kind === "takt" && faultAt(faults, "replication_time");
  const first = { none: null, takt: "takt", time: Number(draft.takt) || 1 } as const;
  return (
    <>
      <SelectField
        label="Parallel stations"
        hint={fault ? <FaultText fault={fault} /> : "A station is doubled, or more, until its longest task fits."}
        value={kind}
        choices={[
          ["none", "None"],
          ["takt", "For tasks longer than the takt"],
          ["time", "For tasks longer than a given time"],
        ]}
        onChange={(choice) => editor.change({ replication_time: first[choice] })}
      />
      {kind === "time" && <LineNumber field="replication_time" label={`Longer than (${draft.time_unit})`} />}
    </>
  );
}
