import { useEffect } from "react";
import { Outlet } from "react-router";
import { useReadOnly } from "../../api/session";
import { RefusedEdit } from "../../editing/entries";
import { useEditor } from "../../editing/useEditor";
import { useOpenLine } from "../line/openLine";

/** Around the screens of a line. A viewer's edit is turned down as it is made, so no unsaved draft comes of it. */
export function EditGuard() {
  const context = useOpenLine();
  return (
    <>
      {useReadOnly() && <RefuseEdits />}
      <Outlet context={context} />
    </>
  );
}

function RefuseEdits() {
  const { editor } = useEditor();
  useEffect(() => {
    const { edit } = editor;
    editor.edit = (change) =>
      edit((draft) => {
        const edited = change(draft);
        // Edits from before the role was taken away can still be discarded.
        if (edited.line === editor.state.base) return edited;
        throw new RefusedEdit("Your access is read-only, so the line stays as it is.");
      });
    return () => {
      editor.edit = edit;
    };
  }, [editor]);
  return null;
}
