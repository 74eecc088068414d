import { useSearchParams } from "react-router";

export const MOST_COMPARED = 6;

export const searchFor = (ids: string[]) =>
  `?${ids.length > 1 ? "compare" : "open"}=${ids.map(encodeURIComponent).join()}`;

/** The scenarios on show: one on its own, or several side by side. Null while the URL names none. */
export function useShown() {
  const [params] = useSearchParams();
  const named = params.get("compare") ?? params.get("open");
  return named === null ? null : [...new Set(named.split(",").filter(Boolean))];
}

export type Show = (ids: string[]) => unknown;
