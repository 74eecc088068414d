import { useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { derivationQuery } from "../../api/editing";
import { idsOf } from "../../editing/entries";
import { useEditor } from "../../editing/useEditor";
import { blockOf, listOf, listText } from "../../sheet/text";
import { Dialog } from "../../ui/Dialog";
import { Refusal } from "../../ui/Notice";
import { count, percent } from "../../ui/words";
import { arcsOf, replaceArcs, todaysOrder } from "./arcs";

const PAUSE_MS = 400;

function Replaced() {
  const { length } = arcsOf(useEditor().draft.tasks);
  return length > 0 && <span className="hint">This replaces the {count(length, "arc")} that the line has now.</span>;
}

export function ChainDialog({ onClose }: { onClose: () => void }) {
  const { editor, draft } = useEditor();
  const { ids, source } = todaysOrder(draft);
  const chain = () => {
    editor.edit((line) =>
      replaceArcs(line, new Map(ids.map((id, step) => [id, step ? ids.slice(step - 1, step) : []]))),
    );
    onClose();
  };
  return (
    <Dialog title="Start from today’s order" narrow onClose={onClose}>
      <div className="stack padded">
        <p>Each task will come after the one before it in {source}:</p>
        <p className="clip soft">{ids.slice(0, 20).join(" → ")}</p>
        <p>
          That is safe, but leaves the balancing little choice. Then <b>loosen</b> each arc whose two tasks could be
          done the other way round.
        </p>
        <Replaced />
        <button type="button" className="button primary push" onClick={chain}>
          Chain the tasks
        </button>
      </div>
    </Dialog>
  );
}

/** An order on each line, or a block from a spreadsheet with an order in each row or in each column. */
function ordersOf(text: string, tasks: string[]): string[][] {
  const known = new Set(tasks);
  const lines = text.split("\n").filter((line) => line.trim());
  const split = (line: string) =>
    line.includes("\t")
      ? (blockOf(line)[0] ?? []).map((cell) => cell.trim())
      : listOf(line).flatMap((name) => (known.has(name) ? name : name.split(/\s+/)));
  const rows = lines.map(split);
  const width = Math.max(0, ...rows.map(({ length }) => length));
  const inColumns = width < tasks.length && rows.length > width;
  const orders = inColumns ? Array.from({ length: width }, (_, column) => rows.map((row) => row[column] ?? "")) : rows;
  return orders.map((order) => order.filter(Boolean));
}

export function DeriveDialog({ onClose }: { onClose: () => void }) {
  const { editor, draft } = useEditor();
  const today = todaysOrder(draft);
  const [text, setText] = useState("");
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  const tasks = idsOf(draft.tasks);
  const orders = ordersOf(settled, tasks);
  const { data, error } = useQuery({ ...derivationQuery(tasks, orders), enabled: orders.length > 0 });
  const apply = () => {
    if (data) editor.edit((line) => replaceArcs(line, new Map(Object.entries(data.after))));
    onClose();
  };
  return (
    <Dialog title="Derive from orders that work" onClose={onClose}>
      <div className="stack padded">
        <p>
          Give orders in which the product has really been built. One task must come before another only if it does so
          in all of them, so each further order frees more.
        </p>
        <textarea
          className="input orders"
          aria-label="Orders"
          wrap="off"
          placeholder={
            "Every task’s id, with an order on each line:\n10, 20, 30, 40\n10, 30, 20, 40\n\nOr paste from Excel, with an order in each column."
          }
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        <div className="row">
          <button
            type="button"
            className="button"
            onClick={() => setText(`${text.trimEnd()}\n${listText(today.ids)}\n`.trimStart())}
          >
            Add the order of {today.source}
          </button>
          <span className="push" role="status">
            {data &&
              `${count(orders.length, "order")}: ${count(Object.values(data.after).flat().length, "arc")}, with ${percent(1 - data.order_strength)} of all pairs of tasks free.`}
          </span>
        </div>
        <Refusal title="No graph follows from these orders yet" error={error} />
        <div className="row">
          <Replaced />
          <button type="button" className="button primary push" disabled={!data || text !== settled} onClick={apply}>
            Use this graph
          </button>
        </div>
      </div>
    </Dialog>
  );
}
