import { useLocation, useNavigate } from "react-router";
import type { Imported, LeftOut } from "../../api/types";
import { Notice } from "../../ui/Notice";
import { changeWords } from "./ChangeList";

export const leftOutText = ({ sheet, row, text, reason }: LeftOut) =>
  `${sheet ? `${sheet}, row` : "Row"} ${row} (${text}): ${reason}`;

interface Notes {
  title: string;
  items: string[];
}

/** Opens the line that an import made, with what the user has not seen in a preview. */
export function useOpenImported() {
  const navigate = useNavigate();
  return ({ id, assumptions, left_out, changes }: Imported, { previewed } = { previewed: false }) => {
    const items = previewed ? [] : [...assumptions, ...left_out.map((row) => `Left out: ${leftOutText(row)}`)];
    const title = changes ? `The line is updated: ${changeWords(changes)}.` : "Imported, with these assumptions";
    const notes: Notes | undefined = changes || items.length ? { title, items } : undefined;
    navigate(`/lines/${id}/balance`, { state: { notes }, replace: previewed });
  };
}

export function ImportNotes() {
  const navigate = useNavigate();
  const { state, search } = useLocation();
  const notes: Notes | undefined = state?.notes;
  return notes ? <Notice {...notes} onClose={() => navigate({ search }, { replace: true })} /> : null;
}
