import { skipToken, useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { useSearchParams } from "react-router";
import { answer, api } from "./client";
import { isActive } from "./runs";
import type { Line, Problem, RunSummary } from "./types";

/** What the runs of all kinds of analysis share. Each kind's own type, such as `SweepRun`, fits it. */
export interface AnalysisRun {
  id: string;
  line_id: string;
  line_revision: number;
  line_changed: boolean;
  state: RunSummary["state"];
  compiling: boolean;
  parts: number;
  parts_done: number;
  error: string | null;
  created_at: string;
  request: unknown;
  report: unknown;
}

export type Listed<Run extends AnalysisRun> = Omit<Run, "report">;

type Call = (
  path: string,
  init: { body?: unknown },
) => Promise<{ data?: unknown; error?: Problem; response: Response }>;

/** The generated client knows whole paths only, and these are made from a kind's name. */
const call = <Body>(method: "GET" | "POST" | "DELETE", path: string, body?: unknown) =>
  answer((api[method] as unknown as Call)(`/api/v1/${path}`, { body })) as Promise<Body>;

/**
 * A line's analyses under one REST path, such as "sweeps", and the one that is shown.
 *
 * That is the one whose id is in the URL's parameter `param`, else the newest. It is polled while it is under way.
 */
export function useAnalyses<Run extends AnalysisRun, Ask = Partial<Run["request"]>>(
  path: string,
  line: Pick<Line, "id" | "revision">,
  param = "id",
) {
  const client = useQueryClient();
  const [params, setParams] = useSearchParams();
  const ofLine = `lines/${encodeURIComponent(line.id)}/${path}`;
  const ofOne = (id: string) => `${path}/${encodeURIComponent(id)}`;
  // The revision is in the keys because an edit changes `line_changed`.
  const listKey = ["line", line.id, path, line.revision];
  const keyOf = (id: string | undefined) => ["analysis", path, id, line.revision];

  const list = useQuery({
    queryKey: listKey,
    queryFn: () => call<{ items: Listed<Run>[] }>("GET", ofLine),
    refetchInterval: ({ state }) => state.data?.items.some(isActive) === true && 2000,
  });
  const earlier = list.data?.items ?? [];
  const id = params.get(param) ?? earlier[0]?.id;
  const shown = useQuery<Run>({
    queryKey: keyOf(id),
    queryFn: id ? () => call<Run>("GET", ofOne(id)) : skipToken,
    refetchInterval: ({ state }) => isActive(state.data) && (state.dataUpdateCount < 10 ? 400 : 1000),
  });

  const show = (next: string | null) => {
    const changed = new URLSearchParams(window.location.search);
    if (next) changed.set(param, next);
    else changed.delete(param);
    setParams(changed, { replace: !next });
  };
  const keep = (run: Run) => {
    client.setQueryData<AnalysisRun>(keyOf(run.id), run);
    client.invalidateQueries({ queryKey: listKey });
  };
  const submit = useMutation({
    mutationFn: (request: Ask) => call<Run>("POST", ofLine, request),
    onSuccess: (run) => {
      keep(run);
      show(run.id);
    },
  });
  const cancel = useMutation({
    mutationFn: (which: string) => call<Run>("POST", `${ofOne(which)}/cancel`),
    onSuccess: keep,
  });
  const remove = useMutation({
    mutationFn: (which: string) => call<void>("DELETE", ofOne(which)),
    onSuccess: async (_, which) => {
      await client.invalidateQueries({ queryKey: listKey });
      if (which === id) show(null);
    },
  });

  return {
    /** The one that is shown, with its report so far. Undefined while it loads, or if there is none. */
    run: shown.data,
    /** Whether it is known that there is nothing to show. */
    none: !id && list.isSuccess,
    /** For `Pending`, while there is neither `run` nor `none`. */
    query: id ? shown : list,
    /** All of the line, the newest first. */
    earlier,
    show,
    submit,
    cancel,
    remove,
  };
}

export type Analyses<Run extends AnalysisRun, Ask = Partial<Run["request"]>> = ReturnType<typeof useAnalyses<Run, Ask>>;
