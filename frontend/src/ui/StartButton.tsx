import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { WriteButton } from "./WriteButton";

/** Submits a form that starts a run. */
export function StartButton({ disabled, children }: { disabled: boolean; children: ReactNode }) {
  return (
    <WriteButton type="submit" className="button primary" disabled={disabled}>
      <Play />
      {children}
    </WriteButton>
  );
}
