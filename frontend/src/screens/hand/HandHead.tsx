import { useMutation, useQueryClient } from "@tanstack/react-query";
import { Factory } from "lucide-react";
import { type InputHTMLAttributes, type ReactNode, useState } from "react";
import { adoptHandBalance } from "../../api/hand";
import { lineQuery } from "../../api/lines";
import { Confirm } from "../../ui/Confirm";
import { UndoRedo } from "../../ui/UndoRedo";
import { WriteButton } from "../../ui/WriteButton";
import { count, LAYOUT_WORDS } from "../../ui/words";
import { useOpenLine } from "../line/openLine";
import { placedTasks } from "./edits";
import type { Hand } from "./useHand";

type EntryProps = { value: string; onEnter: (text: string) => void } & InputHTMLAttributes<HTMLInputElement>;

/** A field that takes effect when it is left, and falls back to its value if what was typed is not valid. */
function Entry({ value, onEnter, ...input }: EntryProps) {
  return (
    <input
      key={value}
      {...input}
      required
      defaultValue={value}
      onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.blur()}
      onBlur={({ target }) => {
        if (!target.validity.valid) target.value = value;
        else if (target.value !== value) onEnter(target.value);
      }}
    />
  );
}

export function HandHead({ hand, children }: { hand: Hand; children: ReactNode }) {
  const { line, outline } = useOpenLine();
  const { work, session } = hand;
  const [adopting, setAdopting] = useState(false);
  const setTakt = (takt: number) =>
    hand.edit((each) => ({ ...each, balance: { ...each.balance, takt: takt === outline.takt ? null : takt } }));
  return (
    <header className="card-head">
      <Entry
        type="text"
        className="input hand-name"
        aria-label="Name of the balance"
        maxLength={200}
        value={work.name}
        onEnter={(name) => hand.edit((each) => ({ ...each, name }))}
      />
      {/* biome-ignore lint/a11y/noLabelWithoutControl: Entry is its input. */}
      <label className="row hand-takt">
        <span className="soft">at takt</span>
        <Entry
          type="number"
          className="input"
          aria-label="Takt of the balance"
          {...{ min: 0.000001, max: 1e8, step: "any" }}
          value={String(hand.charted.takt)}
          onEnter={(text) => setTakt(Number(text))}
        />
        <span className="soft">{line.time_unit}</span>
      </label>
      {work.layout && <span className="badge">{LAYOUT_WORDS[work.layout]}</span>}
      <span className="hint push saving">{hand.saved ? "Saved" : hand.failure ? "Not saved" : "Saving…"}</span>
      <UndoRedo history={session} past={hand.past} future={hand.future} />
      <WriteButton className="button quiet" onClick={() => setAdopting(true)}>
        <Factory />
        Make current
      </WriteButton>
      {children}
      {adopting && <Adopt hand={hand} onClose={() => setAdopting(false)} />}
    </header>
  );
}

function Adopt({ hand: { session, work }, onClose }: { hand: Hand; onClose: () => void }) {
  const { line } = useOpenLine();
  const client = useQueryClient();
  const adopt = useMutation({
    mutationFn: async () => {
      await session.flush();
      if (session.state.failure) throw session.state.failure;
      await adoptHandBalance(session.state.record.id, line);
    },
    onSuccess: onClose,
    onSettled: () => client.invalidateQueries({ queryKey: lineQuery(line.id).queryKey }),
  });
  const missing = line.tasks.length - placedTasks(work.balance).length;
  return (
    <Confirm title="Make this the current balance?" verb="Make it current" action={adopt} onClose={onClose}>
      A copy of “{work.name}” becomes the balance that stands on the floor, from which moves are counted.
      {line.current_balance && " It replaces the present one."}
      {work.layout && work.layout !== line.layout && ` The line’s layout becomes “${LAYOUT_WORDS[work.layout]}”.`}
      {missing > 0 && ` It still lacks ${count(missing, "task")}.`}
    </Confirm>
  );
}
