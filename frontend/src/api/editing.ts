import { type QueryClient, queryOptions } from "@tanstack/react-query";
import { answer, api } from "./client";
import { lineQuery, ofLine } from "./lines";
import { runsKey } from "./runs";
import type { Line } from "./types";

const PATIENCE_MS = 60_000;

/** Reads and writes a stored line, and keeps what the other screens know of it up to date. */
export function storedLine(client: QueryClient, id: string) {
  const call = () => ({ ...ofLine(id), signal: AbortSignal.timeout(PATIENCE_MS) });
  const publish = async (line: Line) => {
    const outline = await answer(api.GET("/api/v1/lines/{line_id}/outline", call()));
    const { queryKey } = lineQuery(id);
    await client.cancelQueries({ queryKey, exact: true });
    client.setQueryData(queryKey, { line, outline });
    // Dropped, not merely stale: a form that starts from the last run must know that the line has changed since.
    client.removeQueries({ queryKey: runsKey(id), type: "inactive" });
    client.invalidateQueries({ queryKey: runsKey(id) });
    return line;
  };
  return {
    read: () => answer(api.GET("/api/v1/lines/{line_id}", call())).then(publish),
    write: (revision: number, fields: Partial<Line>) =>
      answer(api.PATCH("/api/v1/lines/{line_id}", { ...call(), body: { ...fields, revision } as never })).then(publish),
  };
}

export const createLine = (fields: Pick<Line, "name" | "time_unit" | "takt">) =>
  answer(
    api.POST("/api/v1/lines", { body: { format: "taktline/1", tasks: [{ id: "10", time: 0 }], ...fields } as never }),
  );

export const derivationQuery = (tasks: string[], orders: string[][]) =>
  queryOptions({
    queryKey: ["derivation", tasks, orders],
    queryFn: () => answer(api.POST("/api/v1/precedence", { body: { tasks, orders } })),
    gcTime: 0,
  });
