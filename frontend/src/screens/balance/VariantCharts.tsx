import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type PointerEvent, useCallback, useMemo, useState } from "react";
import type { Charted } from "../../api/balances";
import type { VariantTable } from "../../api/types";
import { ChartExport } from "../../charts/ChartExport";
import type { LoadChart } from "../../charts/loadFigure";
import { operatorTitle } from "../../charts/operators";
import { Plot, type Size } from "../../charts/Plot";
import { boxFigure, byWork, HEAT_MARGIN, heatClasses, heatFigure } from "../../charts/variantFigures";
import { Pending } from "../../ui/Placeholder";
import { count, percent, time } from "../../ui/words";

interface VariantChartProps {
  chart: LoadChart;
  charted: Charted;
}

export function BoxPlots({ chart, charted }: VariantChartProps) {
  const draw = useCallback((size: Size) => boxFigure(chart, size), [chart]);
  return (
    <div className="load-chart">
      <div className="row chart-head">
        <p className="hint clip legend">
          Box: the middle half of the demand, with its median · ◆ mean · whiskers: lowest variant to ● peak
        </p>
        <ChartExport title={`${charted.line.name} spread over variants`} draw={draw} />
      </div>
      <Plot label={`Box plots of the times of ${count(chart.loads.length, "operator")}`} draw={draw} />
    </div>
  );
}

export const useVariantTimes = (charted: Charted, enabled = true) =>
  useQuery({
    queryKey: ["variant times", charted.version],
    queryFn: charted.variantTimes,
    placeholderData: keepPreviousData,
    structuralSharing: false,
    staleTime: Infinity,
    gcTime: 20_000,
    enabled,
  });

export function HeatMap({ chart, charted }: VariantChartProps) {
  const query = useVariantTimes(charted);
  return (
    <div className="load-chart">
      {query.data?.rows.length === 0 ? (
        <p className="placeholder">No operator has work yet.</p>
      ) : query.data ? (
        <Cells chart={chart} table={query.data} name={charted.line.name} />
      ) : (
        <Pending query={query} what="heat map" />
      )}
    </div>
  );
}

function Cells({ chart, table, name }: { chart: LoadChart; table: VariantTable; name: string }) {
  const draw = useCallback((size: Size) => heatFigure(chart, table, size), [chart, table]);
  const order = useMemo(() => byWork(table), [table]);
  const [reading, setReading] = useState("");
  const read = ({ currentTarget, clientX, clientY }: PointerEvent) => {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    const { l, r, t, b } = HEAT_MARGIN;
    const position = Math.floor(((clientX - left - l) / (width - l - r)) * table.rows.length);
    const column = order[Math.floor(((clientY - top - t) / (height - t - b)) * order.length)] ?? -1;
    const [load, spent] = [chart.loads[position], table.rows[position]?.times[column]];
    if (!load || spent === undefined) return setReading("");
    const variant = `${table.variants[column]} (${percent(table.shares[column] ?? 0)} of the demand)`;
    setReading(`${operatorTitle(load, chart.crews)}, ${variant}: ${time(spent, chart.unit)}`);
  };
  return (
    <>
      <div className="row chart-head">
        <ul className="legend" aria-label="Legend">
          {heatClasses(chart.overload).map(({ words, colour }) => (
            <li key={words}>
              <i style={{ background: colour }} />
              {words}
            </li>
          ))}
        </ul>
        <span className="hint clip">{reading || `In ${chart.unit}; the variant with the most work is on top`}</span>
        <ChartExport title={`${name} heat map`} draw={draw} />
      </div>
      <div className="plot" onPointerMove={read} onPointerLeave={() => setReading("")}>
        <Plot label={`Heat map of operators against ${count(order.length, "variant")}`} draw={draw} />
      </div>
    </>
  );
}
