import { useMutation } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { useState } from "react";
import { useNavigate } from "react-router";
import { createLine } from "../../api/editing";
import type { Line } from "../../api/types";
import { Dialog } from "../../ui/Dialog";
import { Form } from "../../ui/Form";
import { choicesOf, NumberField, SelectField, TextField } from "../../ui/fields";
import { Refusal } from "../../ui/Notice";
import { UNIT_WORDS } from "../../ui/words";

export function NewLine() {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" className="button push" onClick={() => setOpen(true)}>
        <Plus />
        New line
      </button>
      {open && (
        <Dialog title="New line" narrow onClose={() => setOpen(false)}>
          <Fields />
        </Dialog>
      )}
    </>
  );
}

function Fields() {
  const navigate = useNavigate();
  const [name, setName] = useState("");
  const [unit, setUnit] = useState<Line["time_unit"]>("s");
  const [takt, setTakt] = useState("");
  const create = useMutation({ mutationFn: createLine, onSuccess: ({ id }) => navigate(`/lines/${id}/tasks`) });
  return (
    <Form
      className="stack padded"
      onSubmit={() => create.mutate({ name: name.trim(), time_unit: unit, takt: takt ? Number(takt) : null })}
    >
      <TextField label="Name" required maxLength={2000} value={name} onChange={setName} />
      <div className="field-pair">
        <SelectField label="Times are in" value={unit} choices={choicesOf(UNIT_WORDS)} onChange={setUnit} />
        <NumberField label={`Takt (${unit})`} required={false} placeholder="Optional" value={takt} onChange={setTakt} />
      </div>
      <p className="hint">Next you type or paste the tasks. The takt can also follow from shifts and demand later.</p>
      <Refusal title="The line was not created" error={create.error} />
      <button type="submit" className="button primary push" disabled={create.isPending}>
        Create
      </button>
    </Form>
  );
}
