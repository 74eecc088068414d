import { useMutation, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { shownAsHand } from "../../api/anyBalance";
import { createHandBalance, handListQuery } from "../../api/hand";
import type { Balance, Request } from "../../api/types";
import { Dialog } from "../../ui/Dialog";
import { Refusal } from "../../ui/Notice";
import { WriteButton } from "../../ui/WriteButton";
import { useOpenLine } from "../line/openLine";
import { taktToStartWith } from "./useHand";

interface StartByHandProps {
  /** Without one, the balance starts from nothing. */
  balance?: Balance;
  /** The run that made it, whose layout and pins carry over. */
  request?: Partial<Pick<Request, "layout" | "pins">>;
  className?: string;
  label: string;
  show: (ids: string[]) => void;
  children: ReactNode;
}

/** Makes a balance to edit by hand, and opens it. What it is copied from stays as it is. */
export function StartByHand({ balance, request, className = "button", label, show, children }: StartByHandProps) {
  const { line, outline } = useOpenLine();
  const client = useQueryClient();
  const start = useMutation({
    mutationFn: async () => {
      const taken = new Set((await client.fetchQuery(handListQuery(line))).items.map(({ name }) => name));
      let number = taken.size + 1;
      while (taken.has(`By hand ${number}`)) number += 1;
      const takt = balance?.takt ?? taktToStartWith(line, outline);
      const closed = request?.pins?.closed_stations ?? [];
      return createHandBalance(line.id, {
        name: `By hand ${number}`,
        balance: { takt: takt === outline.takt ? null : takt, stations: balance?.stations ?? [{ steps: [] }] },
        layout: request?.layout ?? null,
        pinned: request?.pins?.tasks.filter((pin) => !closed.includes(pin.station)).map((pin) => pin.task) ?? [],
        closed,
      });
    },
    onSuccess: ({ id }) => {
      client.invalidateQueries(handListQuery(line));
      show([shownAsHand(id)]);
    },
  });
  return (
    <>
      <WriteButton className={className} aria-label={label} disabled={start.isPending} onClick={() => start.mutate()}>
        {children}
        <span className="wide-only">{label}</span>
      </WriteButton>
      {start.error && (
        <Dialog title={label} narrow onClose={start.reset}>
          <div className="padded">
            <Refusal title="The balance was not made" error={start.error} />
          </div>
        </Dialog>
      )}
    </>
  );
}
