import { queryOptions } from "@tanstack/react-query";
import { answer, api } from "./client";
import { ofLine } from "./lines";
import { isActive, ofRun } from "./runs";
import type {
  Balance,
  Layout,
  Line,
  OperatorLoad,
  Reasons,
  Run,
  StationSchedule,
  VariantTable,
  WorkSheets,
} from "./types";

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
  why: (task: string) => Promise<Reasons>;
  variantTimes: () => Promise<VariantTable>;
  /** Without variants, those most in demand. */
  workSheets: (variants: string[]) => Promise<WorkSheets>;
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
    why: (task) => answer(api.GET("/api/v1/runs/{run_id}/why", { params: { ...params, query: { task } } })),
    variantTimes: () => answer(api.GET("/api/v1/runs/{run_id}/variant-times", { params })),
    workSheets: (variant) =>
      answer(api.GET("/api/v1/runs/{run_id}/work-sheets", { params: { ...params, query: { variant } } })),
  };
}

export const ofPosted = <Query extends object>(lineId: string, layout: Layout | null, query: Query) => ({
  params: { ...ofLine(lineId).params, query: { layout, ...query } },
});

/** `layout` stands in for the line's own. */
export function chartedBalance(body: Balance, line: Line, layout: Layout | null = null): Charted {
  const asking = <Query extends object>(query: Query) => ({ ...ofPosted(line.id, layout, query), body });
  return {
    version: JSON.stringify([line.id, line.revision, layout, body]),
    line: layout ? { ...line, layout } : line,
    takt: body.takt ?? 0,
    stations: body.stations.length,
    loads: (view) => answer(api.POST("/api/v1/lines/{line_id}/loads", asking(view))),
    schedule: (station, variant) => answer(api.POST("/api/v1/lines/{line_id}/schedule", asking({ station, variant }))),
    why: (task) => answer(api.POST("/api/v1/lines/{line_id}/why", asking({ task }))),
    variantTimes: () => answer(api.POST("/api/v1/lines/{line_id}/variant-times", asking({}))),
    workSheets: (variant) => answer(api.POST("/api/v1/lines/{line_id}/work-sheets", asking({ variant }))),
  };
}

export const currentBalanceQuery = (line: Line) =>
  queryOptions({
    queryKey: ["current balance", line.id, line.revision],
    queryFn: async () => {
      const body = await answer(api.GET("/api/v1/lines/{line_id}/current-balance", ofLine(line.id)));
      const verdict = await answer(api.POST("/api/v1/lines/{line_id}/evaluation", { ...ofLine(line.id), body }));
      return { ...verdict, balance: body, charted: chartedBalance(body, line) };
    },
    staleTime: Infinity,
  });
