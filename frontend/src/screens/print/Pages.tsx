import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { ArrowLeft, Printer } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import type { Charted } from "../../api/balances";
import type { Metrics, Violation } from "../../api/types";
import { CheckField, SelectField } from "../../ui/fields";
import { Pending } from "../../ui/Placeholder";
import { count } from "../../ui/words";
import { useTasks } from "../balance/chart";
import { toggled } from "../hand/edits";
import { Summary } from "./Summary";
import { WorkSheet } from "./WorkSheet";

const MOST_COLUMNS = 6;

export interface Printed {
  title: string;
  charted: Charted;
  metrics: Metrics;
  violations: Violation[];
  outdated?: boolean;
}

/** The pages as they will be printed, and beside them the choice of pages. */
export function Pages({ of, ...printed }: Printed & { of: string }) {
  const { charted } = printed;
  const { line } = charted;
  const tasks = useTasks(line);
  const [summary, setSummary] = useState(true);
  const [station, setStation] = useState("all");
  const [variants, setVariants] = useState<string[]>([]);
  const query = useQuery({
    queryKey: ["work sheets", charted.version, variants],
    queryFn: async () => {
      const [loads, table] = await Promise.all([charted.loads({ view: "mean" }), charted.workSheets(variants)]);
      return { loads, ...table };
    },
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  });
  if (!query.data) return <Pending query={query} what="work sheets" />;
  const { loads, sheets, variants: columns } = query.data;
  const chosen = (sheet: { station: number }) => station === "all" || station === String(sheet.station);
  const stations = [...new Set(loads.map((load) => String(load.station)))];
  const others = line.variants.map(({ id }) => id).filter((id) => !columns.includes(id));
  const pages = sheets.filter(chosen).length;
  return (
    <>
      <aside className="side" aria-label="Print settings">
        <div className="stack">
          <Link to={`../balance?${new URLSearchParams({ runs: of })}`} className="row">
            <ArrowLeft />
            Back to the balance
          </Link>
          <CheckField label="Line summary" value={summary} onChange={setSummary} />
          <SelectField
            label="Work sheets"
            value={station}
            choices={[["all", "All operators"], ["none", "None"], ...stations.map((n) => [n, `Station ${n}`] as const)]}
            onChange={setStation}
          />
          {line.variants.length > MOST_COLUMNS && (
            <fieldset className="stack sheet-columns">
              <legend className="field-label">Variants with a column, {MOST_COLUMNS} at most</legend>
              {columns.map((id) => (
                <CheckField
                  key={id}
                  label={id}
                  value
                  disabled={columns.length === 1}
                  onChange={() => setVariants(toggled(columns, [id]))}
                />
              ))}
              {columns.length < MOST_COLUMNS && (
                <SelectField
                  label="Add a variant"
                  value=""
                  choices={["", ...others].map((id) => [id, id])}
                  onChange={(id) => setVariants([...columns, id])}
                />
              )}
            </fieldset>
          )}
          <button type="button" className="button primary" disabled={!summary && !pages} onClick={() => print()}>
            <Printer />
            Print
          </button>
          <p className="hint">
            {summary ? "The summary and " : ""}
            {count(pages, "work sheet")}, for A4 or Letter. For a file, choose “Save as PDF” as the printer.
          </p>
        </div>
      </aside>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling region must be reachable by keyboard. */}
      <section className="papers" aria-label="Pages" tabIndex={0}>
        {summary && <Summary {...printed} loads={loads} tasks={tasks} />}
        {sheets.map((sheet, at) => {
          const load = loads[at];
          const key = `${sheet.station} ${sheet.operator}`;
          return load && chosen(sheet) && <WorkSheet key={key} {...{ printed, sheet, load, columns, tasks }} />;
        })}
      </section>
    </>
  );
}
