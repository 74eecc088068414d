import { useQuery } from "@tanstack/react-query";
import { CURRENT, shownAsHand } from "../../api/anyBalance";
import { handListQuery } from "../../api/hand";
import { isActive, runsQuery } from "../../api/runs";
import type { Line } from "../../api/types";
import { count, moment } from "../../ui/words";
import { runTitle } from "./standing";

/** A balance to choose. `title` and `detail` tell it from the others. */
export interface Offered {
  id: string;
  title: string;
  detail: string;
  outdated: boolean;
  /** Of one made by hand, which alone can change under its id. */
  revision?: number;
}

export const choiceOf = ({ id, title, detail, outdated }: Offered) =>
  [id, `${title}${detail}${outdated ? " · outdated" : ""}`] as const;

/** The current balance, then those of the runs that have ended, then those made by hand. Undefined while they load. */
export function useBalances(line: Line) {
  const [runs, hands] = [useQuery(runsQuery(line.id)), useQuery(handListQuery(line))];
  const query = runs.data ? hands : runs;
  if (!runs.data || !hands.data) return { query };
  const current = { id: CURRENT, title: "Current balance", detail: "", outdated: false };
  const ofRuns = runs.data.items.flatMap((run): Offered[] => {
    const metrics = run.outcome?.metrics;
    if (!metrics || isActive(run)) return [];
    const title = `${runTitle(run, line.time_unit)}, ${count(metrics.operators, "operator")}`;
    const detail = ` · ${run.request.method} · ${moment(run.created_at)}`;
    return [{ id: run.id, title, detail, outdated: run.line_changed }];
  });
  const byHand = hands.data.items.map(({ id, name, revision, line_changed }) => ({
    id: shownAsHand(id),
    title: name,
    detail: " · by hand",
    outdated: line_changed,
    revision,
  }));
  const balances: Offered[] = [...(line.current_balance ? [current] : []), ...ofRuns, ...byHand];
  return { query, balances };
}
