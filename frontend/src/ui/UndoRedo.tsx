import { Redo2, Undo2 } from "lucide-react";
import { useEffect } from "react";

interface UndoRedoProps {
  history: { undo: () => void; redo: () => void };
  past: unknown[];
  future: unknown[];
}

/** Where the keys are left to the browser's own undo. */
const TYPING = "input:is([type=text], [type=number], [type=search]), textarea, dialog";

/** The two buttons, and their keys for the whole page. */
export function UndoRedo({ history, past, future }: UndoRedoProps) {
  useEffect(() => {
    const listener = (event: KeyboardEvent) => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
      if ((event.target as Element).closest(TYPING)) return;
      event.preventDefault();
      if (key === "y" || event.shiftKey) history.redo();
      else history.undo();
    };
    document.addEventListener("keydown", listener, true);
    return () => document.removeEventListener("keydown", listener, true);
  }, [history]);
  return (
    <>
      <button
        type="button"
        className="button quiet"
        title="Ctrl+Z"
        disabled={!past.length}
        onClick={() => history.undo()}
      >
        <Undo2 />
        Undo
      </button>
      <button
        type="button"
        className="button quiet"
        title="Ctrl+Y"
        disabled={!future.length}
        onClick={() => history.redo()}
      >
        <Redo2 />
        Redo
      </button>
    </>
  );
}
