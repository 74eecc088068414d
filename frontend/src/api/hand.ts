import { queryOptions } from "@tanstack/react-query";
import { ofPosted, type View } from "./balances";
import { answer, api } from "./client";
import { ofLine } from "./lines";
import { FRESH_MS, ofRun } from "./runs";
import type { Balance, HandWork, Layout, Line } from "./types";

const ofBalance = (id: string) => ({ params: { path: { balance_id: id } } });

export const handListQuery = (line: Pick<Line, "id">) =>
  queryOptions({
    queryKey: ["hand balances", line.id],
    queryFn: () =>
      answer(
        api.GET("/api/v1/lines/{line_id}/balances", { params: { ...ofLine(line.id).params, query: { limit: 1000 } } }),
      ),
    staleTime: FRESH_MS,
  });

export const handQuery = (id: string, line: Line) =>
  queryOptions({
    queryKey: ["hand balance", id, line.revision],
    queryFn: () => answer(api.GET("/api/v1/balances/{balance_id}", ofBalance(id))),
  });

export const createHandBalance = (lineId: string, body: HandWork) =>
  answer(api.POST("/api/v1/lines/{line_id}/balances", { ...ofLine(lineId), body }));

export const saveHandBalance = (id: string, revision: number, work: HandWork) =>
  answer(api.PUT("/api/v1/balances/{balance_id}", { ...ofBalance(id), body: { ...work, revision } }));

export const deleteHandBalance = (id: string) => answer(api.DELETE("/api/v1/balances/{balance_id}", ofBalance(id)));

export const adoptHandBalance = (id: string, { revision }: Line) =>
  answer(api.POST("/api/v1/balances/{balance_id}/adopt", { params: { ...ofBalance(id).params, query: { revision } } }));

export const reviewQuery = (kind: "run" | "hand", id: string, line: Line) =>
  queryOptions({
    queryKey: ["review", id, line.revision],
    queryFn: () =>
      kind === "run"
        ? answer(api.GET("/api/v1/runs/{run_id}/review", ofRun(id)))
        : answer(api.GET("/api/v1/balances/{balance_id}/review", ofBalance(id))),
  });

/** A balance as it is posted to be judged. */
export interface Posted {
  lineId: string;
  layout: Layout | null;
  balance: Balance;
}

export const overviewOf = ({ lineId, layout, balance }: Posted, view: View) =>
  answer(api.POST("/api/v1/lines/{line_id}/overview", { ...ofPosted(lineId, layout, view), body: balance }));

export const placesOf = ({ lineId, layout, balance }: Posted, tasks: string[], view: View) =>
  answer(api.POST("/api/v1/lines/{line_id}/places", { ...ofPosted(lineId, layout, view), body: { balance, tasks } }));
