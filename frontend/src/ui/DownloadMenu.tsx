import { Download } from "lucide-react";
import { type MouseEvent, useId, useRef, useState } from "react";

export interface DownloadChoice {
  label: string;
  hint: string;
  href: string;
}

export function DownloadMenu({ label, choices }: { label: string; choices: DownloadChoice[] }) {
  const id = useId();
  const menu = useRef<HTMLDivElement>(null);
  const [corner, setCorner] = useState({ top: 0, right: 0 });
  const placeBeneath = (event: MouseEvent) => {
    const button = event.currentTarget.getBoundingClientRect();
    setCorner({ top: button.bottom + 4, right: window.innerWidth - button.right });
  };
  return (
    <>
      <button type="button" className="button quiet" aria-label={label} popoverTarget={id} onClick={placeBeneath}>
        <Download />
        <span className="wide-only">{label}</span>
      </button>
      <div ref={menu} id={id} className="menu" popover="auto" style={corner}>
        {choices.map((choice) => (
          <a key={choice.href} href={choice.href} download onClick={() => menu.current?.hidePopover()}>
            {choice.label}
            <span className="hint">{choice.hint}</span>
          </a>
        ))}
      </div>
    </>
  );
}
