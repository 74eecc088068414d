import { useMutation, useQueryClient } from "@tanstack/react-query";
import { BookmarkPlus, ChartColumnStacked } from "lucide-react";
import { useState } from "react";
import { useNavigate } from "react-router";
import { shownAsHand } from "../../api/anyBalance";
import { createHandBalance, handListQuery } from "../../api/hand";
import type { ScenarioChanges } from "../../api/scenarios";
import type { Balance, Layout } from "../../api/types";
import { Dialog } from "../../ui/Dialog";
import { Refusal } from "../../ui/Notice";
import { WriteButton } from "../../ui/WriteButton";
import { useOpenLine } from "../line/openLine";
import { KeepAsScenario } from "../scenarios/KeepAsScenario";

interface BalanceActionsProps {
  name: string;
  balance: Balance;
  layout?: Layout | null;
  /** What a scenario needs beside the takt and the layout; null if no scenario can hold this balance. */
  changes: Partial<ScenarioChanges> | null;
  className?: string;
}

const LONGEST_NAME = 120;

/** Opens a balance that an analysis has found, as one to edit by hand, or keeps it as a scenario. */
export function BalanceActions({ name, balance, layout, changes, className = "button" }: BalanceActionsProps) {
  const { line } = useOpenLine();
  const [client, navigate] = [useQueryClient(), useNavigate()];
  // Held while the dialog is open, since a running analysis may still replace the balance.
  const [keeping, setKeeping] = useState<Balance | null>(null);
  const title = [...name].slice(0, LONGEST_NAME).join("");
  const open = useMutation({
    mutationFn: () => createHandBalance(line.id, { name: title, balance, layout, pinned: [], closed: [] }),
    onSuccess: async ({ id }) => {
      await client.invalidateQueries(handListQuery(line));
      navigate(`../balance?runs=${shownAsHand(id)}`);
    },
  });
  return (
    <div className="row">
      <WriteButton className={className} disabled={open.isPending} onClick={() => open.mutate()}>
        <ChartColumnStacked />
        Open balance
      </WriteButton>
      {changes && (
        <WriteButton className={className} onClick={() => setKeeping(balance)}>
          <BookmarkPlus />
          Keep as scenario
        </WriteButton>
      )}
      {keeping && (
        <KeepAsScenario
          line={line}
          name={title}
          changes={{ ...changes, layout }}
          balance={keeping}
          onClose={() => setKeeping(null)}
        />
      )}
      {open.error && (
        <Dialog title="Open balance" narrow onClose={open.reset}>
          <div className="padded">
            <Refusal title="The balance was not opened" error={open.error} />
          </div>
        </Dialog>
      )}
    </div>
  );
}
