import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { useReadOnly } from "../api/session";

/** Submits a form that starts a run, which a viewer cannot do. */
export function StartButton({ disabled, children }: { disabled: boolean; children: ReactNode }) {
  const readOnly = useReadOnly();
  const title = readOnly ? "Your access is read-only" : undefined;
  return (
    <button type="submit" className="button primary" disabled={disabled || readOnly} title={title}>
      <Play />
      {children}
    </button>
  );
}
