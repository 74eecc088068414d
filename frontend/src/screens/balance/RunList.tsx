import { useMutation, useQueryClient } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { deleteRun, runsKey } from "../../api/runs";
import type { RunSummary } from "../../api/types";
import { Dialog } from "../../ui/Dialog";
import { Refusal } from "../../ui/Notice";
import { count, moment } from "../../ui/words";
import { useOpenLine } from "../line/openLine";
import { outcomeWords, RunBadge, runTitle } from "../runs/standing";
import { type Address, CURRENT, letterOf, MOST_SIDE_BY_SIDE } from "./address";

export function RunList({ runs, address, onMore }: { runs: RunSummary[]; address: Address; onMore?: () => void }) {
  const { line } = useOpenLine();
  const [doomed, setDoomed] = useState<RunSummary | null>(null);
  const empty = runs.length === 0 && !line.current_balance;
  return (
    <section className="run-list" aria-label="Runs">
      <div className="row">
        <h2>Runs</h2>
        <span className="hint push">{empty ? "None yet" : "Tick to compare"}</span>
      </div>
      <ul>
        {line.current_balance && (
          <Entry id={CURRENT} title="Current balance" address={address}>
            <span className="hint">{count(line.current_balance.stations.length, "station")} on the floor today</span>
          </Entry>
        )}
        {runs.map((run) => (
          <Entry
            key={run.id}
            id={run.id}
            title={runTitle(run, line.time_unit)}
            note={`${run.line_changed ? "outdated · " : ""}${run.request.method} · ${moment(run.created_at)}`}
            address={address}
            onDelete={() => setDoomed(run)}
          >
            <span className="hint clip">{run.outcome && outcomeWords(run.outcome, run.request, line.time_unit)}</span>
            <RunBadge run={run} brief />
          </Entry>
        ))}
      </ul>
      {onMore && (
        <button type="button" className="button quiet" onClick={onMore}>
          Show older runs
        </button>
      )}
      {doomed && <DeleteRun run={doomed} address={address} onClose={() => setDoomed(null)} />}
    </section>
  );
}

interface EntryProps {
  id: string;
  title: string;
  note?: string;
  address: Address;
  onDelete?: () => void;
  children: ReactNode;
}

function Entry({ id, title, note, address: { shown, show }, onDelete, children }: EntryProps) {
  const position = shown.indexOf(id);
  const open = position >= 0;
  return (
    <li className={open ? "open" : undefined}>
      <span className="run-marks">
        <input
          type="checkbox"
          aria-label={`Compare: ${title}`}
          checked={open}
          onChange={() => show(open ? shown.toSpliced(position, 1) : [...shown.slice(0, MOST_SIDE_BY_SIDE - 1), id])}
        />
        {open && shown.length > 1 && <span className="letter">{letterOf(position)}</span>}
      </span>
      <button type="button" className="run-entry" title={`Open on its own: ${title}`} onClick={() => show([id])}>
        <span className="row">
          <b className="clip">{title}</b>
          <span className="hint run-note">{note}</span>
        </span>
        <span className="row">{children}</span>
      </button>
      {onDelete && (
        <button
          type="button"
          className="button quiet small run-delete"
          aria-label={`Delete: ${title}`}
          onClick={onDelete}
        >
          <Trash2 />
        </button>
      )}
    </li>
  );
}

function DeleteRun({ run, address, onClose }: { run: RunSummary; address: Address; onClose: () => void }) {
  const { line } = useOpenLine();
  const client = useQueryClient();
  const remove = useMutation({
    mutationFn: () => deleteRun(run.id),
    onSuccess: async () => {
      address.show(address.shown.filter((id) => id !== run.id));
      await client.invalidateQueries({ queryKey: runsKey(line.id) });
      onClose();
    },
  });
  return (
    <Dialog title="Delete this run?" narrow onClose={onClose}>
      <div className="stack padded">
        <p>“{runTitle(run, line.time_unit)}” and its balance will be deleted for good. The line stays as it is.</p>
        <Refusal title="The run was not deleted" error={remove.error} />
        <div className="row">
          <button type="button" className="button push" onClick={onClose}>
            Keep it
          </button>
          <button type="button" className="button primary" disabled={remove.isPending} onClick={() => remove.mutate()}>
            Delete run
          </button>
        </div>
      </div>
    </Dialog>
  );
}
