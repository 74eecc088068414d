import { useCallback } from "react";
import { useSearchParams } from "react-router";
import type { SimulationFigures, SimulationRun, SimulationSetting } from "../../api/simulation";
import { ChartExport } from "../../charts/ChartExport";
import { Swatch } from "../../charts/Legend";
import { Plot, type Size } from "../../charts/Plot";
import { choicesOf, Segmented } from "../../ui/fields";
import { Notice } from "../../ui/Notice";
import { count, exactTime, figure, percent } from "../../ui/words";
import { inHours } from "./draft";
import { estimateWords, FIGURES, headline } from "./figures";
import { overloadFigure, statesOf, timeFigure } from "./operatorFigures";
import { FurtherFigures, OperatorTable, VariantTable } from "./Tables";

export interface Found {
  run: SimulationRun;
  setting: SimulationSetting;
  figures: SimulationFigures;
}

/** The report of a simulation of which at least one replication has ended. */
export function Findings(found: Found) {
  const { run, setting } = found;
  return (
    <>
      {setting.violations.length > 0 && (
        <Notice tone="ask" title="This balance breaks rules, and is simulated as it is" items={setting.violations} />
      )}
      <Summary {...found} />
      <OperatorChart {...found} />
      <OperatorTable {...found} />
      <div className="simulation-tables">
        <FurtherFigures {...found} />
        {run.report.variants.length > 1 && <VariantTable {...found} />}
      </div>
    </>
  );
}

function Summary({ run: { request, report }, setting, figures }: Found) {
  const { time_unit: unit, target, takt, duration, warm_up } = setting;
  const [fewest, most] = [Math.min(...report.outputs), Math.max(...report.outputs)];
  const hours = (time: number) => `${figure(inHours(time, unit), 2)}\u00a0h`;
  const chance = report.operators.find(({ name }) => name === report.bottleneck?.name)?.bottleneck ?? 1;
  return (
    <section className="card simulation-summary" aria-label="Result">
      <div className="verdict">
        <p>
          The line makes <b>{percent(figures.output.mean / target)}</b> of the {figure(target, 1)} workpieces that a
          takt of {exactTime(takt, unit)} gives in {hours(duration)}. <b>{report.bottleneck?.name}</b> is the bottleneck
          {chance < 1 && `, in ${percent(chance, 0)} of the shifts`}.
        </p>
        <p className="hint">
          {count(report.replications, "shift")}
          {fewest < most && ` with ${figure(fewest)} to ${figure(most)} workpieces`}, after a warm-up of{" "}
          {hours(warm_up)}.{" "}
          {report.replications > 1
            ? "± is the 95% confidence interval of a mean."
            : "One gives no confidence interval."}
        </p>
      </div>
      <dl className="figures">
        {headline(request).map((name) => {
          const { label, scale, sentence } = FIGURES[name];
          const { mean, margin } = estimateWords(figures[name], scale, unit);
          return (
            <div key={name} title={sentence}>
              <dt>{label}</dt>
              <dd className="figure">
                <b data-metric={name}>{mean}</b>
                <small>{margin}</small>
              </dd>
              <dd className="hint">{sentence}</dd>
            </div>
          );
        })}
      </dl>
    </section>
  );
}

const CHART_WORDS = { time: "Use of time", overloads: "Overload time" };

function OperatorChart({ run: { report }, setting, figures }: Found) {
  const [params, setParams] = useSearchParams();
  const overloaded = Boolean(figures.overloads?.mean);
  const kind = overloaded && params.get("chart") === "overloads" ? "overloads" : "time";
  const [{ operators }, bottleneck, unit] = [report, report.bottleneck?.name ?? "", setting.time_unit];
  const draw = useCallback(
    (size: Size) => (kind === "time" ? timeFigure : overloadFigure)({ operators, bottleneck, unit }, size),
    [kind, operators, bottleneck, unit],
  );
  const choose = (chart: string) =>
    setParams({ ...Object.fromEntries(params), chart }, { replace: true, flushSync: true });
  return (
    <section className="card simulation-chart" aria-label="Chart">
      <header className="card-head">
        {overloaded ? (
          <Segmented label="Chart" value={kind} onChange={choose} choices={choicesOf(CHART_WORDS)} />
        ) : (
          <h2>{CHART_WORDS.time}</h2>
        )}
        <ul className="legend" aria-label="Legend">
          {kind === "overloads" && <li>Lines mark the 95% confidence intervals</li>}
          {kind === "time" &&
            statesOf(operators).map(([state, fill]) => (
              <li key={state}>
                <Swatch {...fill} />
                {fill.words}
              </li>
            ))}
        </ul>
        <ChartExport title={`Simulation, ${CHART_WORDS[kind].toLowerCase()}`} draw={draw} />
      </header>
      <Plot label={`${CHART_WORDS[kind]} by operator`} draw={draw} />
    </section>
  );
}
