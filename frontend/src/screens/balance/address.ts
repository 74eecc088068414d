import { useMemo } from "react";
import { useSearchParams } from "react-router";
import type { View } from "../../api/balances";

/** Stands among run ids for the line's current balance. */
export const CURRENT = "current";
export const MOST_SIDE_BY_SIDE = 3;

export const letterOf = (position: number) => String.fromCharCode(65 + position);

/** What the Balance screen shows. All of it is in the URL, so a reload or a link gives the same view. */
export function useAddress(byDefault: string[]) {
  const [params, setParams] = useSearchParams();
  const named = params.get("runs")?.split(",").filter(Boolean);
  const shown = [...new Set(named ?? byDefault)].slice(0, MOST_SIDE_BY_SIDE);
  const variant = params.get("variant");
  const peak = params.get("view") === "peak";
  const view = useMemo((): View => (variant ? { variant } : { view: peak ? "peak" : "mean" }), [variant, peak]);
  const owner = params.get("of") ?? shown[0];

  const change = (values: Record<string, string | null | undefined>, replace = true) => {
    const next = new URLSearchParams(params);
    for (const [name, value] of Object.entries({ runs: shown.join(), ...values })) {
      if (value == null) next.delete(name);
      else next.set(name, value);
    }
    // Without flushSync a checkbox that follows the URL would spring back for a moment.
    setParams(next, { replace, flushSync: true });
  };
  return {
    shown,
    view,
    stationOf: (id: string) => (id === owner && Number(params.get("station"))) || null,
    show: (ids: string[]) => change({ runs: ids.join(), station: null, of: null }, false),
    setView: (next: View) => change({ view: null, variant: null, ...next }),
    choose: (id: string, station: number | null) =>
      change({ station: station?.toString(), of: station && id !== shown[0] ? id : null }),
  };
}

export type Address = ReturnType<typeof useAddress>;
