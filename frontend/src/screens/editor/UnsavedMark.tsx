import { CircleAlert } from "lucide-react";
import { Link } from "react-router";
import type { Line } from "../../api/types";
import { useEditorOf } from "../../editing/useEditor";

/** Warns, on the screens that work with the stored line, that some edits are not in it. */
export function UnsavedMark({ line }: { line: Line }) {
  const { standing } = useEditorOf(line);
  if (standing === "saved" || standing === "saving") return null;
  return (
    <Link
      to="tasks"
      className="badge bad unsaved-mark"
      title="Balancing and exports use the line as it was last saved."
    >
      <CircleAlert />
      Unsaved edits
    </Link>
  );
}
