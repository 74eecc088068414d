import { queryOptions, skipToken } from "@tanstack/react-query";
import type { Readable } from "openapi-typescript-helpers";
import { CURRENT, handIdOf } from "../screens/balance/address";
import { currentBalanceQuery } from "./balances";
import { API } from "./client";
import { handQuery, overviewOf, reviewQuery } from "./hand";
import { runQuery } from "./runs";
import type { components } from "./schema";
import type { Balance, Layout, Line } from "./types";

type Schemas = Readable<components["schemas"]>;

export type RebalancingRun = Schemas["RebalancingRun"];
export type RebalancingRequest = RebalancingRun["request"];
export type Trade = Schemas["Trade"];
export type Proposal = Schemas["Proposal"];

export interface Start {
  balance: Balance;
  layout: Layout | null;
  operators: number;
}

/** A balance to start from, by its id on the Balance screen. It keeps the tasks that the line has dropped since. */
export const startQuery = (line: Line, id: string | undefined) =>
  queryOptions({
    queryKey: ["rebalancing start", line.id, line.revision, id],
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

const MOVE_FILES = [
  { label: "Workbook", hint: "The moves, and the equipment to install", query: "format=xlsx" },
  { label: "CSV", hint: "A row for each task that changes", query: "format=csv" },
  { label: "CSV with decimal commas", hint: "For an Excel that writes 1,5", query: "format=csv&decimal=comma" },
];

export const moveDownloads = (id: string, { takt }: Trade, { operators }: Proposal) =>
  MOVE_FILES.map(({ query, ...words }) => ({
    ...words,
    href: `${API}/rebalancings/${id}/moves?takt=${takt}&operators=${operators}&${query}`,
  }));
