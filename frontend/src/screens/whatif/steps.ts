import type { Balance, Metrics } from "../../api/types";
import type { Pace, SweepPoint, SweepRequest, SweepRun } from "../../api/whatIf";
import { count, exactTime, figure, LAYOUT_WORDS } from "../../ui/words";

/** A point of a sweep, which always has a balance. */
export interface Step extends SweepPoint {
  balance: Balance;
  metrics: Metrics;
  takt: number;
  from: Pace;
  to: Pace;
}

export const stepsOf = ({ report }: SweepRun): Step[] =>
  report.points.flatMap(({ balance, metrics, covers: [from, to], ...point }) =>
    balance?.takt && metrics && from && to
      ? [{ ...point, covers: [from, to], balance, metrics, takt: balance.takt, from, to }]
      : [],
  );

export const stepName = ({ metrics, takt }: Step, unit: string) =>
  `${count(metrics.operators, "operator")} at ${exactTime(takt, unit)}`;

export function sweepTitle({ takt, volume, layout }: SweepRequest, unit: string): string {
  const range = (volume ?? takt ?? []).map((end) => figure(end, 6)).join(" to ");
  return `${volume ? `Volume ${range} units` : `Takt ${range} ${unit}`}${layout ? `, ${LAYOUT_WORDS[layout]}` : ""}`;
}

export const currencyOf = ({ request }: SweepRun) => request.rates?.currency ?? "";

export const unitCost = (amount: number) => (amount < 0.1 ? figure(amount, 4) : amount.toFixed(2));
