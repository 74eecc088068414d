import { queryOptions, useQuery, useQueryClient } from "@tanstack/react-query";
import { useEffect } from "react";
import { answer, api } from "../api/client";
import { Notice } from "./Notice";
import "./WorkerNotice.css";

const workersQuery = queryOptions({
  queryKey: ["workers"],
  queryFn: () => answer(api.GET("/api/v1/workers")),
  retry: false,
  staleTime: 10_000,
});

/**
 * While all is well it has no timer, and asks only after the server has answered something else: an idle page stays
 * quiet, and a run that waits is polled anyway.
 */
function useWorkers() {
  const client = useQueryClient();
  useEffect(
    () =>
      client.getQueryCache().subscribe((event) => {
        const answered = event.type === "updated" && event.action.type === "success" && !event.action.manual;
        if (answered && event.query.queryKey[0] !== "workers") client.prefetchQuery(workersQuery);
      }),
    [client],
  );
  return useQuery({
    ...workersQuery,
    refetchInterval: ({ state }) => !state.error && state.data?.items.every((worker) => worker.short_only) && 2000,
  });
}

/** Says so when no worker is alive. It is silent on any error, which the screen beneath reports in its own words. */
export function WorkerNotice() {
  const { data, isError } = useWorkers();
  if (!data || isError || data.items.some((worker) => !worker.short_only)) return null;
  return (
    <section className="worker-notice" aria-label="Workers">
      <Notice tone="ask" title={data.total === 0 ? "No worker is running." : "No worker takes long runs."}>
        {" "}
        {data.total === 0 ? "Runs and analyses" : "Runs with a time limit above 20 s"} are kept, and wait until an
        administrator starts one with <code>taktline worker</code>. Editing works as usual.
      </Notice>
    </section>
  );
}
