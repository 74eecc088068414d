import { useEditor } from "../../editing/useEditor";
import { Notice } from "../../ui/Notice";

/** For a dialog whose answers come from the stored line. */
export function Unsaved() {
  const { standing } = useEditor();
  if (standing === "saved" || standing === "saving") return null;
  return (
    <Notice tone="ask" title="The line has edits that are not saved">
      <p>This works on the saved line. Mend or discard the edits first.</p>
    </Notice>
  );
}
