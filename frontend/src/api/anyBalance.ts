/** One kind of id for all of a line's balances: the current one, those of its runs, and those made by hand. */
import { queryOptions, skipToken } from "@tanstack/react-query";
import { currentBalanceQuery } from "./balances";
import { handQuery, overviewOf, reviewQuery } from "./hand";
import { runQuery } from "./runs";
import type { Balance, Layout, Line } from "./types";

/** Stands among run ids for the line's current balance. */
export const CURRENT = "current";

/** Among run ids, those of balances made by hand have a prefix. */
export const shownAsHand = (id: string) => `hand-${id}`;
export const handIdOf = (shown: string) => shown.match(/^hand-(.+)/)?.[1];

export interface Start {
  balance: Balance;
  layout: Layout | null;
  operators: number;
}

/** A balance to start from, by its id. It keeps the tasks that the line has dropped since. */
export const startQuery = (line: Line, id: string | undefined) =>
  queryOptions({
    queryKey: ["start", line.id, line.revision, id],
    gcTime: 0,
    queryFn: !id
      ? skipToken
      : async ({ client }): Promise<Start> => {
          if (id === CURRENT) {
            const { balance, metrics } = await client.fetchQuery(currentBalanceQuery(line));
            return { balance, layout: null, operators: metrics.operators };
          }
          const hand = handIdOf(id);
          if (hand) {
            const { balance, layout } = await client.fetchQuery({ ...handQuery(hand, line), staleTime: 0 });
            const review = await client.fetchQuery({ ...reviewQuery("hand", hand, line), staleTime: 0 });
            const judged = await overviewOf({ lineId: line.id, layout, balance: review.balance }, { view: "mean" });
            return { balance, layout, operators: judged.metrics.operators };
          }
          const run = await client.fetchQuery({ ...runQuery(id), staleTime: 0 });
          const { balance, metrics } = run.result ?? run.best ?? {};
          if (!balance || !metrics) throw new Error("This run has no balance.");
          return { balance, layout: run.request.layout ?? null, operators: metrics.operators };
        },
  });
