import { useOutletContext } from "react-router";
import type { Line, LineOutline } from "../../api/types";
import { count, exactTime, time } from "../../ui/words";

/** The line whose screen is open. */
export const useOpenLine = () => useOutletContext<{ line: Line; outline: LineOutline }>();

/** The figures by which an engineer recognises a line. */
export function outlineWords({ tasks, variants, work_time, time_unit, takt }: LineOutline): string[] {
  return [
    count(tasks, "task"),
    variants.length > 1 ? count(variants.length, "variant") : "",
    `${time(work_time, time_unit)} of work`,
    takt ? `takt ${exactTime(takt, time_unit)}` : "",
  ].filter(Boolean);
}
