import type { ReactNode } from "react";
import { Dialog } from "./Dialog";
import { Refusal } from "./Notice";

interface ConfirmProps {
  title: string;
  verb: string;
  action: { mutate: () => void; isPending: boolean; error: Error | null };
  onClose: () => void;
  children: ReactNode;
}

/** Asks before something that cannot be undone. */
export function Confirm({ title, verb, action, onClose, children }: ConfirmProps) {
  return (
    <Dialog title={title} narrow onClose={onClose}>
      <div className="stack padded">
        <p>{children}</p>
        <Refusal title="That did not work" error={action.error} />
        <div className="row">
          <button type="button" className="button push" onClick={onClose}>
            Cancel
          </button>
          <button type="button" className="button primary" disabled={action.isPending} onClick={() => action.mutate()}>
            {verb}
          </button>
        </div>
      </div>
    </Dialog>
  );
}
