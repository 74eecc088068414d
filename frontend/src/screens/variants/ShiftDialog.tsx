import { useState } from "react";
import { useEditor } from "../../editing/useEditor";
import { Dialog } from "../../ui/Dialog";
import { Form } from "../../ui/Form";
import { NumberField } from "../../ui/fields";
import { exactTime, figure, UNITS_AN_HOUR } from "../../ui/words";
import { demandOf } from "./demand";

const USUAL = { shifts: "1", length: "480", breaks: "30", availability: "100" };

const sixDecimals = (value: number) => Number(value.toFixed(6));

/** The takt from the working day. The line stores the outcome; the browser remembers what it came from. */
export function ShiftDialog({ onClose }: { onClose: () => void }) {
  const { editor, draft } = useEditor();
  const memory = `shifts of ${draft.id}`;
  const demand = demandOf(draft.variants);
  const [form, setForm] = useState<typeof USUAL & { volume: string }>(() => ({
    ...USUAL,
    ...JSON.parse(localStorage.getItem(memory) ?? "{}"),
    volume: String(demand),
  }));
  const field = (name: keyof typeof form) => ({
    value: form[name],
    onChange: (text: string) => setForm({ ...form, [name]: text }),
  });
  const volume = Number(form.volume);
  const minutes = (Number(form.shifts) * (Number(form.length) - Number(form.breaks)) * Number(form.availability)) / 100;
  const available = sixDecimals((minutes * UNITS_AN_HOUR[draft.time_unit]) / 60);
  const sound = available > 0 && volume > 0;
  const apply = () => {
    const scaled = (own: number) => sixDecimals(demand ? (own * volume) / demand : volume / draft.variants.length);
    const variants = draft.variants.map((variant) => ({ ...variant, demand: scaled(demandOf([variant])) }));
    editor.change({ takt: null, available_time: available, ...(volume !== demand && { variants }) });
    onClose();
    localStorage.setItem(memory, JSON.stringify(form));
  };
  return (
    <Dialog title="Takt from shifts" narrow onClose={onClose}>
      <Form className="stack padded" onSubmit={apply}>
        <div className="field-pair">
          <NumberField label="Shift length (min)" min={0} {...field("length")} />
          <NumberField label="Breaks in a shift (min)" min={0} {...field("breaks")} />
        </div>
        <div className="field-pair">
          <NumberField label="Shifts" min={0} hint="In the period of the volume." {...field("shifts")} />
          <NumberField
            label="Availability (%)"
            min={0}
            max={100}
            hint="After stops and changeovers."
            {...field("availability")}
          />
        </div>
        <NumberField
          label="Volume (units)"
          min={0}
          hint={draft.variants.length > 1 && "The variants’ demand is scaled to this total, and keeps its shares."}
          {...field("volume")}
        />
        <div className="takt-outcome" role="status">
          <span className="takt-figure">{sound ? exactTime(available / volume, draft.time_unit) : "–"}</span>
          <p className="hint">
            {sound
              ? `${figure(minutes)} min of production, over ${figure(volume)} units.`
              : "The shifts must leave some time, and the volume be above 0."}
          </p>
        </div>
        <button type="submit" className="button primary push" disabled={!sound}>
          Use this takt
        </button>
      </Form>
    </Dialog>
  );
}
