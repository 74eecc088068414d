import { CircleAlert, CircleHelp, Info, X } from "lucide-react";
import type { ReactNode } from "react";
import { ApiError, faultText } from "../api/client";

const ICONS = { info: Info, fault: CircleAlert, ask: CircleHelp };

interface NoticeProps {
  tone?: keyof typeof ICONS;
  title: string;
  items?: string[];
  onClose?: () => void;
  children?: ReactNode;
}

export function Notice({ tone = "info", title, items = [], onClose, children }: NoticeProps) {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === "fault" ? "alert" : "status"}>
      <Icon />
      <div className="notice-body">
        <strong>{title}</strong>
        {items.length > 0 && (
          <ul>
            {[...new Set(items)].map((item) => (
              <li key={item}>{item}</li>
            ))}
          </ul>
        )}
        {children}
      </div>
      {onClose && (
        <button type="button" className="button quiet small" aria-label="Dismiss" onClick={onClose}>
          <X />
        </button>
      )}
    </div>
  );
}

/** A refusal with every fault and its place; nothing while there is no error. */
export function Refusal({ title, error, onClose }: { title: string; error: Error | null; onClose?: () => void }) {
  if (!error) return null;
  const faults = error instanceof ApiError ? error.faults : [];
  return (
    <Notice tone="fault" title={title} items={faults.map(faultText)} onClose={onClose}>
      {faults.length === 0 && <p>{error.message}</p>}
    </Notice>
  );
}
