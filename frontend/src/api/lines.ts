import { queryOptions } from "@tanstack/react-query";
import { answer, api } from "./client";

export const ofLine = (id: string) => ({ params: { path: { line_id: id } } });

export const linesQuery = (search: string, deleted: boolean, limit: number) =>
  queryOptions({
    queryKey: ["lines", search, deleted, limit],
    queryFn: () => answer(api.GET("/api/v1/lines", { params: { query: { search, deleted, limit } } })),
  });

export const lineQuery = (id: string) =>
  queryOptions({
    queryKey: ["line", id],
    queryFn: async () => {
      const [line, outline] = await Promise.all([
        answer(api.GET("/api/v1/lines/{line_id}", ofLine(id))),
        answer(api.GET("/api/v1/lines/{line_id}/outline", ofLine(id))),
      ]);
      return { line, outline };
    },
  });

export const examplesQuery = queryOptions({
  queryKey: ["examples"],
  queryFn: () => answer(api.GET("/api/v1/examples")),
  staleTime: Infinity,
});

export const createFromExample = (key: string) =>
  answer(api.POST("/api/v1/examples/{key}/lines", { params: { path: { key } } }));

export const deleteLine = (id: string) => answer(api.DELETE("/api/v1/lines/{line_id}", ofLine(id)));

export const restoreLine = (id: string) => answer(api.POST("/api/v1/lines/{line_id}/restore", ofLine(id)));
