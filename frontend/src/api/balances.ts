import { queryOptions } from "@tanstack/react-query";
import { answer, api } from "./client";
import { ofLine } from "./lines";
import { isActive, ofRun } from "./runs";
import type { Balance, Line, OperatorLoad, Run, StationSchedule } from "./types";

export type View = { view: "mean" | "peak" } | { variant: string };

/** A balance on its line, and where its charts come from: a run's best, or any balance that is posted to be judged. */
export interface Charted {
  /** Changes whenever the figures do. */
  version: string;
  /** Whether a search is still changing it. */
  live?: boolean;
  line: Line;
  takt: number;
  stations: number;
  loads: (view: View) => Promise<OperatorLoad[]>;
  schedule: (station: number, variant: string) => Promise<StationSchedule>;
}

export function chartedRun(run: Run, line: Line): Charted | null {
  const { takt, metrics } = run.outcome ?? {};
  if (!takt || !metrics) return null;
  const { params } = ofRun(run.id);
  return {
    version: JSON.stringify([run.id, run.state, takt, metrics]),
    live: isActive(run),
    line,
    takt,
    stations: metrics.stations,
    loads: (query) => answer(api.GET("/api/v1/runs/{run_id}/loads", { params: { ...params, query } })),
    schedule: (station, variant) =>
      answer(api.GET("/api/v1/runs/{run_id}/schedule", { params: { ...params, query: { station, variant } } })),
  };
}

function chartedBalance(body: Balance, line: Line): Charted {
  const { params } = ofLine(line.id);
  return {
    version: JSON.stringify([line.id, line.revision, body]),
    line,
    takt: body.takt ?? 0,
    stations: body.stations.length,
    loads: (query) => answer(api.POST("/api/v1/lines/{line_id}/loads", { params: { ...params, query }, body })),
    schedule: (station, variant) =>
      answer(
        api.POST("/api/v1/lines/{line_id}/schedule", { params: { ...params, query: { station, variant } }, body }),
      ),
  };
}

export const currentBalanceQuery = (line: Line) =>
  queryOptions({
    queryKey: ["current balance", line.id, line.revision],
    queryFn: async () => {
      const body = await answer(api.GET("/api/v1/lines/{line_id}/current-balance", ofLine(line.id)));
      const verdict = await answer(api.POST("/api/v1/lines/{line_id}/evaluation", { ...ofLine(line.id), body }));
      return { ...verdict, charted: chartedBalance(body, line) };
    },
    staleTime: Infinity,
  });
