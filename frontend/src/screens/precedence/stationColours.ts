import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { CURRENT } from "../../api/anyBalance";
import { runQuery, runsQuery } from "../../api/runs";
import type { Line } from "../../api/types";
import type { Choices } from "../../ui/fields";
import { count, moment } from "../../ui/words";

/** The balances of a line by which its tasks can be coloured, and each task's station in the chosen one. */
export function useStationColours(line: Line, chosen: string) {
  const runs = useQuery(runsQuery(line.id)).data?.items ?? [];
  const choices: Choices<string> = [
    ["", "No colours"],
    ...(line.current_balance ? [[CURRENT, "Current balance"] as const] : []),
    ...runs.flatMap(({ id, outcome, created_at, line_changed }) => {
      const words = `Run of ${moment(created_at)}, ${count(outcome?.metrics?.stations ?? 0, "station")}`;
      return outcome?.metrics ? [[id, line_changed ? `${words} (outdated)` : words] as const] : [];
    }),
  ];
  const run = useQuery({ ...runQuery(chosen), enabled: runs.some(({ id }) => id === chosen) }).data;
  const balance = chosen === CURRENT ? line.current_balance : (run?.result ?? run?.best)?.balance;
  const stations = useMemo(
    () => new Map(balance?.stations.flatMap(({ steps }, index) => steps.map(({ task }) => [task, index + 1] as const))),
    [balance],
  );
  return { choices, stations };
}
