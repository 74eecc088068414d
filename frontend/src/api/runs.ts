import { keepPreviousData, queryOptions, skipToken, useQuery, useQueryClient } from "@tanstack/react-query";
import { useEffect } from "react";
import { API, answer, api } from "./client";
import type { GoalKind, Layout, Line, Request, Run, RunSummary } from "./types";

export const ofRun = (id: string) => ({ params: { path: { run_id: id } } });

/** Of a run, an analysis or a scenario's search. */
export const isActive = (run: Pick<RunSummary, "state"> | null | undefined) =>
  run?.state === "queued" || run?.state === "running";

/** What was asked for ahead of its screen is not asked for again when that opens. */
export const FRESH_MS = 1500;

export const runsKey = (lineId: string) => ["line", lineId, "runs"];

export const runsQuery = (lineId: string, limit = 100) =>
  queryOptions({
    queryKey: [...runsKey(lineId), limit],
    queryFn: () => answer(api.GET("/api/v1/runs", { params: { query: { line_id: lineId, limit } } })),
    refetchInterval: ({ state }) => state.data?.items.some(isActive) && 1000,
    placeholderData: keepPreviousData,
    staleTime: FRESH_MS,
  });

export const runQuery = (id: string) =>
  queryOptions({
    queryKey: ["run", id],
    queryFn: () => answer(api.GET("/api/v1/runs/{run_id}", ofRun(id))),
    staleTime: FRESH_MS,
  });

/** A run, kept current by the server's events until it ends. */
export function useLiveRun(id: string) {
  const client = useQueryClient();
  // The slow poll takes over where a proxy holds the events back.
  const query = useQuery({ ...runQuery(id), refetchInterval: ({ state }) => isActive(state.data) && 3000 });
  const active = isActive(query.data);
  useEffect(() => {
    if (!active) return;
    const events = new EventSource(`${API}/runs/${encodeURIComponent(id)}/events`);
    events.onmessage = ({ data }) => {
      const run: Run = JSON.parse(data);
      client.cancelQueries(runQuery(id));
      client.setQueryData(runQuery(id).queryKey, run);
      if (!isActive(run)) client.invalidateQueries({ queryKey: runsKey(run.line_id) });
    };
    return () => events.close();
  }, [client, id, active]);
  return query;
}

/** The line as a run saw it. The open line serves while nothing differs, which spares a large download. */
export function useLineOfRun(run: RunSummary, line: Line) {
  const layout = run.request.layout ?? null;
  const same = run.line_revision === line.revision && (layout ?? line.layout) === line.layout;
  const query = useQuery({
    queryKey: ["snapshot", run.line_id, run.line_revision, layout],
    queryFn: same ? skipToken : () => answer(api.GET("/api/v1/runs/{run_id}/line", ofRun(run.id))),
    staleTime: Infinity,
  });
  return { line: same ? line : query.data, query };
}

export const methodsQuery = (line: Line, layout: Layout, goal: GoalKind, tighten: boolean) =>
  queryOptions({
    queryKey: ["methods", line.id, line.revision, layout, goal, tighten],
    queryFn: () =>
      answer(api.GET("/api/v1/methods", { params: { query: { line_id: line.id, layout, goal, tighten } } })),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  });

export const submitRun = (lineId: string, request: Request) =>
  answer(api.POST("/api/v1/runs", { body: { line_id: lineId, ...request } }));

export const cancelRun = (id: string) => answer(api.POST("/api/v1/runs/{run_id}/cancel", ofRun(id)));

export const deleteRun = (id: string) => answer(api.DELETE("/api/v1/runs/{run_id}", ofRun(id)));
