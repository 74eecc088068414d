import { useQuery, useQueryClient } from "@tanstack/react-query";
import { handListQuery, handQuery } from "../../api/hand";
import { isActive, runQuery, runsQuery } from "../../api/runs";
import type { SimulationRequest } from "../../api/simulation";
import type { Line } from "../../api/types";
import { count } from "../../ui/words";
import { CURRENT, shownAsHand } from "../balance/address";
import { runTitle } from "../runs/standing";

/** A balance that can be simulated. Its id is the one that it has on the Balance screen. */
export interface Source {
  id: string;
  title: string;
  note: string;
  load: () => Promise<Pick<SimulationRequest, "balance" | "layout">>;
}

/** The current balance, then those of the runs, then those made by hand. Undefined while they load. */
export function useSources(line: Line) {
  const client = useQueryClient();
  const runs = useQuery(runsQuery(line.id));
  const hands = useQuery(handListQuery(line));
  const query = runs.data ? hands : runs;
  if (!runs.data || !hands.data) return { query };
  const current = { id: CURRENT, title: "Current balance", note: "", load: async () => ({}) };
  const ofRuns = runs.data.items.flatMap((run): Source[] => {
    const metrics = run.outcome?.metrics;
    if (!metrics || isActive(run)) return [];
    const load = async () => {
      const { result, best } = await client.fetchQuery(runQuery(run.id));
      return { balance: (result ?? best)?.balance, layout: run.request.layout };
    };
    const title = `${runTitle(run, line.time_unit)}, ${count(metrics.operators, "operator")}`;
    return [{ id: run.id, title, note: ` · ${run.request.method}${outdated(run)}`, load }];
  });
  const byHand = hands.data.items.map(
    (hand): Source => ({
      id: shownAsHand(hand.id),
      title: hand.name,
      note: ` · by hand${outdated(hand)}`,
      load: async () => {
        const { balance, layout } = await client.fetchQuery(handQuery(hand.id, line));
        return { balance, layout };
      },
    }),
  );
  const sources: Source[] = [...(line.current_balance ? [current] : []), ...ofRuns, ...byHand];
  return { query, sources };
}

const outdated = ({ line_changed }: { line_changed: boolean }) => (line_changed ? " · outdated" : "");
