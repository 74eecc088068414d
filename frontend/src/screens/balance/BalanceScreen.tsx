import { useQuery } from "@tanstack/react-query";
import { ChartColumnStacked } from "lucide-react";
import { useState } from "react";
import { runsQuery } from "../../api/runs";
import type { RunSummary } from "../../api/types";
import { Pending, Placeholder } from "../../ui/Placeholder";
import { ImportNotes } from "../import/ImportNotes";
import { useOpenLine } from "../line/openLine";
import { CURRENT, useAddress } from "./address";
import { Comparison } from "./Comparison";
import { RunForm } from "./RunForm";
import { RunList } from "./RunList";
import "./balance.css";

export function BalanceScreen() {
  const { line } = useOpenLine();
  const [limit, setLimit] = useState(100);
  const query = useQuery(runsQuery(line.id, limit));
  if (!query.data) return <Pending query={query} what="list of runs" />;
  const { items, total } = query.data;
  return <Workbench runs={items} onMore={total > limit && limit < 1000 ? () => setLimit(1000) : undefined} />;
}

function Workbench({ runs, onMore }: { runs: RunSummary[]; onMore?: () => void }) {
  const { line } = useOpenLine();
  const address = useAddress(runs[0] ? [runs[0].id] : line.current_balance ? [CURRENT] : []);
  const runOf = (id: string | undefined) => runs.find((run) => run.id === id);
  // The first balance on show stays, so that each new one is seen beside it.
  const showBeside = (id: string) => {
    const first = address.shown.find((other) => other !== id && (other === CURRENT || mayHaveBalance(runOf(other))));
    address.show(first ? [first, id] : [id]);
  };
  return (
    <>
      <aside className="side" aria-label="Run controls">
        <RunForm last={runOf(address.shown.at(-1)) ?? runs[0]} onSubmitted={showBeside} />
        <RunList runs={runs} address={address} onMore={onMore} />
      </aside>
      <div className="workspace">
        <ImportNotes />
        {address.shown.length > 0 ? (
          <Comparison address={address} />
        ) : (
          <div className="card vacant">
            <Placeholder icon={ChartColumnStacked} title={runs.length ? "No run is open" : "Not balanced yet"}>
              <p>
                {runs.length ? "Open a run from the list, or press Balance" : "Check the goal and press Balance"}. The
                chart will show each operator’s load against the takt, and improve while you watch.
              </p>
            </Placeholder>
          </div>
        )}
      </div>
    </>
  );
}

const mayHaveBalance = (run: RunSummary | undefined) => !run?.finished_at || Boolean(run.outcome?.metrics);
