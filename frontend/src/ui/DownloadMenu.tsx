import { useMutation } from "@tanstack/react-query";
import { Download, ImageDown } from "lucide-react";
import { type MouseEvent, useId, useRef, useState } from "react";
import { Refusal } from "./Notice";

/** A file at an address, or one that is made when it is chosen. */
type DownloadChoice = { label: string; hint: string } & ({ href: string } | { make: () => Promise<File> });

function save(file: File) {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

interface DownloadMenuProps {
  label: string;
  choices: DownloadChoice[];
  /** For the corner of a chart: an icon alone. */
  picture?: boolean;
}

export function DownloadMenu({ label, choices, picture }: DownloadMenuProps) {
  const id = useId();
  const menu = useRef<HTMLDivElement>(null);
  const [corner, setCorner] = useState({ top: 0, right: 0 });
  const close = () => menu.current?.hidePopover();
  const making = useMutation({ mutationFn: (make: () => Promise<File>) => make().then(save), onSuccess: close });
  const placeBeneath = (event: MouseEvent) => {
    const button = event.currentTarget.getBoundingClientRect();
    setCorner({ top: button.bottom + 4, right: window.innerWidth - button.right });
  };
  return (
    <>
      <button
        type="button"
        className={picture ? "button quiet small" : "button quiet"}
        aria-label={label}
        title={label}
        popoverTarget={id}
        onClick={placeBeneath}
      >
        {picture ? <ImageDown /> : <Download />}
        {!picture && <span className="wide-only">{label}</span>}
      </button>
      <div ref={menu} id={id} className="menu" popover="auto" style={corner}>
        {choices.map((choice) =>
          "href" in choice ? (
            <a key={choice.label} href={choice.href} download onClick={close}>
              {choice.label}
              <span className="hint">{choice.hint}</span>
            </a>
          ) : (
            <button key={choice.label} type="button" onClick={() => making.mutate(choice.make)}>
              {choice.label}
              <span className="hint">{choice.hint}</span>
            </button>
          ),
        )}
        <Refusal title="The file was not made" error={making.error} />
      </div>
    </>
  );
}
