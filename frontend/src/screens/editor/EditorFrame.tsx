import { Check, CircleAlert, CloudOff, Redo2, Undo2 } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { useBlocker } from "react-router";
import type { Standing } from "../../editing/editor";
import { useEditor } from "../../editing/useEditor";
import { Spinner } from "../../ui/Placeholder";
import { Notices } from "./Notices";
import "./editor.css";

const EDITING_TAB = /\/(tasks|precedence|variants|rules)$/;
const LONGEST_HOLD_MS = 5000;

interface EditorFrameProps {
  /** A panel on the left. */
  side?: ReactNode;
  tools: ReactNode;
  children: ReactNode;
}

/** What the editing screens share: undo, the state of saving, and the notices beneath the work. */
export function EditorFrame({ side, tools, children }: EditorFrameProps) {
  const { editor, standing, past, future } = useEditor();
  useUndoKeys(editor);
  useHoldWhileSaving(standing);
  return (
    <>
      {side}
      <div className="workspace editor">
        <div className="row editor-tools">
          {tools}
          <span className="push" />
          <button type="button" className="button quiet" title="Ctrl+Z" disabled={!past.length} onClick={editor.undo}>
            <Undo2 />
            Undo
          </button>
          <button type="button" className="button quiet" title="Ctrl+Y" disabled={!future.length} onClick={editor.redo}>
            <Redo2 />
            Redo
          </button>
          <SaveState standing={standing} />
        </div>
        {children}
        <Notices />
      </div>
    </>
  );
}

function SaveState({ standing }: { standing: Standing }) {
  const sound = standing === "saved" || standing === "saving";
  const Icon =
    standing === "saved" ? Check : standing === "saving" ? Spinner : standing === "away" ? CloudOff : CircleAlert;
  return (
    <span className={`badge save-state ${sound ? "" : "bad"}`} role="status" aria-label="Saving">
      <Icon />
      {standing === "saved" ? "Saved" : sound ? "Saving…" : "Not saved"}
    </span>
  );
}

function useUndoKeys({ undo, redo }: { undo: () => void; redo: () => void }) {
  useEffect(() => {
    const listener = (event: KeyboardEvent) => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
      // Text that is being typed has the browser's own undo.
      if ((event.target as Element).closest("input[type=text], input[type=search], textarea, dialog")) return;
      event.preventDefault();
      (key === "y" || event.shiftKey ? redo : undo)();
    };
    document.addEventListener("keydown", listener, true);
    return () => document.removeEventListener("keydown", listener, true);
  }, [undo, redo]);
}

/** The other screens work with the stored line, so the way there waits a moment for the last edit to arrive. */
function useHoldWhileSaving(standing: Standing) {
  const { editor } = useEditor();
  const blocker = useBlocker(
    ({ nextLocation }) => editor.state.standing === "saving" && !EDITING_TAB.test(nextLocation.pathname),
  );
  useEffect(() => {
    if (blocker.state !== "blocked") return;
    const timer = setTimeout(blocker.proceed, standing === "saving" ? LONGEST_HOLD_MS : 0);
    return () => clearTimeout(timer);
  }, [blocker, standing]);
}
