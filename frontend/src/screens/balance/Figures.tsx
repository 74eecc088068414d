import type { Metrics } from "../../api/types";
import { Dialog } from "../../ui/Dialog";
import { difference, HEADLINE, METRICS } from "./metrics";

interface FiguresProps {
  metrics: Metrics;
  unit: string;
  /** The balance that this one stands beside. */
  baseline?: Metrics;
}

/** The figures that stand above the chart. */
export function Figures({ metrics, unit, baseline }: FiguresProps) {
  return (
    <dl className="figures">
      {HEADLINE.map((name) => {
        const { label, gist, sentence, format } = METRICS[name];
        return (
          <div key={name} title={sentence}>
            <dt>{label}</dt>
            <dd className="figure">
              <b data-metric={name}>{format(metrics[name], unit)}</b>
              {baseline && <small>{difference(name, metrics[name], baseline[name], unit)}</small>}
            </dd>
            <dd className="hint">{gist}</dd>
          </div>
        );
      })}
    </dl>
  );
}

interface MetricsColumn {
  title: string;
  unit: string;
  metrics: Metrics;
}

export function AllMetrics({ columns, onClose }: { columns: MetricsColumn[]; onClose: () => void }) {
  const names = (Object.keys(METRICS) as (keyof Metrics)[]).filter((name) =>
    columns.some(({ metrics }) => metrics[name] != null),
  );
  return (
    <Dialog title="All metrics" onClose={onClose}>
      <table className="table">
        <thead>
          <tr>
            <th>Metric</th>
            {columns.map(({ title }) => (
              <th key={title} className="number">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {names.map((name) => (
            <tr key={name}>
              <td>
                <h3>{METRICS[name].label}</h3>
                <p className="hint">{METRICS[name].sentence}</p>
              </td>
              {columns.map(({ title, unit, metrics: { [name]: value } }) => (
                <td key={title} className="number">
                  {value == null ? "–" : METRICS[name].format(value, unit)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Dialog>
  );
}
