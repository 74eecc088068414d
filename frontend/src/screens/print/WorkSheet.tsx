import type { OperatorLoad, WorkSheet as Sheet } from "../../api/types";
import { operatorTitle } from "../../charts/operators";
import type { Tasks } from "../../charts/segments";
import { exactTime, figure, percent, time } from "../../ui/words";
import { chartSettings } from "../balance/chart";
import type { Printed } from "./Pages";
import { Paper } from "./Paper";

interface WorkSheetProps {
  printed: Printed;
  sheet: Sheet;
  load: OperatorLoad;
  columns: string[];
  tasks: Tasks;
}

/** What one operator does in a cycle. */
export function WorkSheet({ printed, sheet, load, columns, tasks }: WorkSheetProps) {
  const { line } = printed.charted;
  const { unit, takt, crews, spread: mixed } = chartSettings(printed.charted);
  const own = sheet.steps.flatMap((step) => tasks.get(step.task) ?? []);
  const tools = [...new Set(own.flatMap((task) => task.equipment))];
  const zoned = own.some((task) => task.zone);
  const skill = Math.max(0, ...own.map((task) => task.skill));
  const partial = columns.length < line.variants.length;
  const name = line.stations[load.station - 1]?.name;
  const limit = load.replicas * takt;
  const ids = new Set(own.map((task) => task.id));
  const violations = printed.violations.filter((each) => each.tasks.some((task) => ids.has(task)));
  const work = columns.map((_, at) => sheet.steps.reduce((sum, step) => sum + (step.times[at] ?? 0), 0));
  const meanWork = sheet.steps.reduce((sum, step) => sum + step.mean, 0);
  const cells = (values: (number | null | undefined)[]) =>
    values.map((value, at) => (
      // biome-ignore lint/suspicious/noArrayIndexKey: a cell is known by its column.
      <td key={at} className="number">
        {value === null ? "–" : value !== undefined && figure(value)}
      </td>
    ));
  const footer = (label: string, times: number[], mean: number, peak?: number) => (
    <tr>
      <th colSpan={2 + Number(zoned) + Number(tools.length > 0)}>{label}</th>
      {cells([...times, ...(mixed ? [mean] : []), ...(partial ? [peak] : [])])}
    </tr>
  );
  const differs = sheet.times.some((whole, at) => Math.abs(whole - (work[at] ?? 0)) > 1e-5);
  const cycle = line.layout === "u" ? "With another workpiece on the return leg" : "With setups and waiting";
  const heading = `${operatorTitle(load, crews)}${name ? `: ${name}` : ""}`;
  return (
    <Paper printed={printed} kind="Work sheet" heading={heading} violations={violations}>
      <dl className="paper-facts">
        <Fact label={load.replicas > 1 ? `Cycle, ${load.replicas} takts` : "Takt"} value={exactTime(limit, unit)} />
        <Fact
          label={mixed ? "Mean time" : "Time"}
          value={`${time(load.time, unit)} · ${percent(load.time / limit, 0)}`}
        />
        {mixed && <Fact label={`Peak (${load.spread.peak_variant})`} value={time(load.spread.peak, unit)} />}
        {skill > 0 && <Fact label="Skill level" value={String(skill)} />}
      </dl>
      <table className="sheet-steps">
        <thead>
          <tr>
            <th>Step</th>
            <th className="wide">Task</th>
            {zoned && <th>Zone</th>}
            {tools.length > 0 && <th>Tools</th>}
            {[...(mixed ? [...columns, "Mean"] : ["Time"]), ...(partial ? ["Peak"] : [])].map((label, at) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: a variant may be called Mean.
              <th key={at} className="number">
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sheet.steps.map((step, at) => {
            const task = tasks.get(step.task);
            const notes = [
              task?.name && step.task,
              line.layout === "u" && `${step.leg} leg`,
              task?.when && `only with ${task.when}`,
              step.machine > 0 && `then the machine runs for up to ${time(step.machine, unit)}`,
            ];
            return (
              <tr key={step.task}>
                <td className="step-number">{at + 1}</td>
                <td>
                  <b>{task?.name || step.task}</b>
                  <p className="soft">{notes.filter(Boolean).join(" · ")}</p>
                </td>
                {zoned && <td>{task?.zone}</td>}
                {tools.length > 0 && <td>{task?.equipment.join(", ")}</td>}
                {cells([...step.times, ...(mixed ? [step.mean] : []), ...(partial ? [step.longest] : [])])}
              </tr>
            );
          })}
        </tbody>
        <tbody className="totals">
          {differs && footer("Work", work, meanWork)}
          {footer(differs ? cycle : "Total", sheet.times, load.time, load.spread.peak)}
        </tbody>
      </table>
      <p className="soft">
        Times in {unit}.{mixed && " A dash: the variant skips the step. The mean is weighted by demand."}
        {partial && ` Mean and peak are over all ${figure(line.variants.length)} variants.`}
      </p>
      {tools.length > 0 && (
        <p>
          <b>Tools at this place:</b> {tools.join(", ")}
        </p>
      )}
    </Paper>
  );
}

export function Fact({ label, value }: { label: string; value: string }) {
  return (
    <div>
      <dt className="clip">{label}</dt>
      <dd>{value}</dd>
    </div>
  );
}
