import { keepPreviousData, useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { Factory, SearchX, Trash2, Undo2 } from "lucide-react";
import { useState } from "react";
import { Link, useSearchParams } from "react-router";
import { deleteLine, linesQuery, restoreLine } from "../../api/lines";
import { useReadOnly } from "../../api/session";
import type { LineSummary } from "../../api/types";
import { Segmented } from "../../ui/fields";
import { Refusal } from "../../ui/Notice";
import { Pending, Placeholder } from "../../ui/Placeholder";
import { count, exactTime, figure, LAYOUT_WORDS, moment, percent } from "../../ui/words";

const MOST_LISTED = 200;

/** The stored lines, or the deleted ones. */
export function LineTable() {
  const client = useQueryClient();
  const [params, setParams] = useSearchParams();
  const search = params.get("search") ?? "";
  const deleted = params.has("deleted");
  const filter = (words: string, gone: boolean) =>
    setParams({ ...(words && { search: words }), ...(gone && { deleted: "" }) }, { replace: true, flushSync: true });
  const query = useQuery({ ...linesQuery(search, deleted, MOST_LISTED), placeholderData: keepPreviousData });

  const [undoable, setUndoable] = useState<LineSummary | null>(null);
  const toggle = useMutation({
    mutationFn: async ({ line, keep }: { line: LineSummary; keep: boolean }) => {
      await (keep ? restoreLine : deleteLine)(line.id);
      client.removeQueries({ queryKey: ["line", line.id] });
      await client.invalidateQueries({ queryKey: ["lines"] });
      setUndoable(keep ? null : line);
    },
  });
  const { items = [], total = 0 } = query.data ?? {};

  return (
    <section className="card line-table" aria-label="Your lines">
      <header className="card-head">
        <Segmented
          label="Lines to list"
          value={deleted ? "deleted" : "kept"}
          choices={[
            ["kept", "Your lines"],
            ["deleted", "Deleted"],
          ]}
          onChange={(choice) => filter(search, choice === "deleted")}
        />
        <span className="hint">
          {total > items.length && `The latest ${items.length} of ${figure(total)}; search for the others.`}
        </span>
        <input
          type="search"
          className="input push"
          aria-label="Find a line"
          placeholder="Find a line"
          maxLength={200}
          value={search}
          onChange={(event) => filter(event.target.value, deleted)}
        />
      </header>
      {undoable && (
        <div className="row undo" role="status">
          <span className="clip">“{undoable.name}” is deleted.</span>
          <button
            type="button"
            className="button"
            // biome-ignore lint/a11y/noAutofocus: the button that had the focus went with its row.
            autoFocus
            onClick={() => toggle.mutate({ line: undoable, keep: true })}
          >
            <Undo2 />
            Undo
          </button>
        </div>
      )}
      <Refusal title="The line was not changed" error={toggle.error} onClose={toggle.reset} />
      {items.length > 0 ? (
        <table className="table">
          <thead>
            <tr>
              <th>Name</th>
              <th>Layout</th>
              <th className="number">Tasks</th>
              <th className="number">Variants</th>
              <th className="number">Takt</th>
              <th>Last balance</th>
              <th>{deleted ? "Deleted" : "Changed"}</th>
              <th>
                <span className="unseen">Action</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {items.map((line) => (
              <Row key={line.id} line={line} onToggle={() => toggle.mutate({ line, keep: Boolean(line.deleted_at) })} />
            ))}
          </tbody>
        </table>
      ) : query.data ? (
        <NoLines search={search} deleted={deleted} />
      ) : (
        <Pending query={query} what="lines" />
      )}
    </section>
  );
}

function Row({ line, onToggle }: { line: LineSummary; onToggle: () => void }) {
  const name = line.name || "Unnamed line";
  const metrics = line.latest_run?.outcome?.metrics;
  const [when, author] = line.deleted_at ? [line.deleted_at, line.deleted_by] : [line.updated_at, line.updated_by];
  const readOnly = useReadOnly();
  return (
    <tr>
      <th scope="row">{line.deleted_at ? name : <Link to={`/lines/${line.id}/balance`}>{name}</Link>}</th>
      <td>{LAYOUT_WORDS[line.layout]}</td>
      <td className="number">{figure(line.task_count)}</td>
      <td className="number">{figure(line.variant_count)}</td>
      <td className="number">{line.takt ? exactTime(line.takt, line.time_unit) : "–"}</td>
      <td className={metrics ? undefined : "soft"}>
        {metrics ? `${count(metrics.operators, "operator")} · ${percent(metrics.efficiency)}` : "Not balanced"}
      </td>
      <td className="soft" title={`${new Date(when).toLocaleString("en-GB")}${author ? ` by ${author}` : ""}`}>
        {moment(when)}
        {author && <div className="clip author">by {author}</div>}
      </td>
      <td className="number">
        {!readOnly && (
          <button
            type="button"
            className="button quiet small"
            aria-label={`${line.deleted_at ? "Restore" : "Delete"} ${name}`}
            onClick={onToggle}
          >
            {line.deleted_at ? "Restore" : <Trash2 />}
          </button>
        )}
      </td>
    </tr>
  );
}

function NoLines({ search, deleted }: { search: string; deleted: boolean }) {
  const readOnly = useReadOnly();
  if (search) {
    return (
      <Placeholder icon={SearchX} title="No line matches">
        <p>No name here holds “{search}”.</p>
      </Placeholder>
    );
  }
  return deleted ? (
    <Placeholder icon={Trash2} title="No deleted lines">
      <p>A deleted line waits here with its runs, until you restore it.</p>
    </Placeholder>
  ) : (
    <Placeholder icon={Factory} title="No lines yet">
      <p>
        {readOnly
          ? "The lines that engineers add will be listed here."
          : "Drop a file above, or start from an example."}
      </p>
    </Placeholder>
  );
}
