import { type ReactNode, useCallback } from "react";
import type { Headroom, OperatorRoom } from "../../api/whatIf";
import { type Figure, Plot } from "../../charts/Plot";
import { COLOURS } from "../../charts/palette";
import { axis, plain } from "../../charts/plotly";
import { exactTime, figure, percent, time } from "../../ui/words";
import { useOpenLine } from "../line/openLine";

export function limitWords({ limited_by: limit, peak_variant: variant, mean, peak }: OperatorRoom, named = true) {
  if (limit === "replicas") return "A task that needs another replica";
  if (mean === peak) return "Load";
  return limit === "mean" ? "Mean load" : named ? `Peak, on ${variant}` : "Peak load";
}

function Card({ title, hint, children }: { title: string; hint: string; children: ReactNode }) {
  return (
    <section className="card column" aria-label={title}>
      <header className="card-head">
        <h2>{title}</h2>
        <span className="hint">{hint}</span>
      </header>
      {children}
    </section>
  );
}

/** A heading that ends in "#" stands over numbers. */
function Table({ label, heads, rows }: { label: string; heads: string[]; rows: [key: string, ...ReactNode[]][] }) {
  const styleOf = (head: string) => (head.endsWith("#") ? "number" : undefined);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll a table without controls.
    <section className="scrolls" tabIndex={0} aria-label={label}>
      <table className="table">
        <thead>
          <tr>
            {heads.map((head) => (
              <th key={head} className={styleOf(head)}>
                {head.replace("#", "")}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([key, ...cells]) => (
            <tr key={key}>
              {heads.map((head, column) => (
                <td key={head} className={styleOf(head)}>
                  {cells[column]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

const room = (part: number) => (
  <span className={part < -1e-9 ? "over" : undefined}>{percent(part).replace("-", "−")}</span>
);

export function GivingWay({ room: { operators, takt } }: { room: Headroom }) {
  const unit = useOpenLine().line.time_unit;
  return (
    <Card title="Who gives way" hint="In order, as the takt falls.">
      <Table
        label="Operators in the order in which they give way"
        heads={["Operator", "Gives way below#", "Room#", "Limited by"]}
        rows={operators.map((each) => [
          each.name,
          each.name,
          time(each.shortest_takt, unit),
          room(1 - each.shortest_takt / takt),
          limitWords(each),
        ])}
      />
    </Card>
  );
}

function overloadFigure({ overloads, takt }: Headroom, unit: string): Figure {
  const takts = overloads.map((each) => each.shortest_takt);
  const [low, high] = [Math.min(takt, ...takts), Math.max(takt, ...takts)];
  const margin = Math.max(high - low, takt * 0.02) * 0.18;
  const words = ({ max_overload: most, shortest_takt: shortest, spare, first }: Headroom["overloads"][number]) =>
    `<b>${exactTime(shortest, unit)}</b> with up to ${figure(most)} takts<br>Room ${percent(spare)}<br>` +
    plain(`${first.name} gives way first. ${limitWords(first)}.`);
  const line = { color: COLOURS.ink, width: 1.1, dash: "dot" } as const;
  const label = { xref: "paper", x: 1, xanchor: "right", yanchor: "bottom", showarrow: false } as const;
  return {
    data: [
      {
        type: "scatter",
        mode: "lines+markers",
        x: overloads.map((each) => each.max_overload),
        y: takts,
        line: { color: COLOURS.accent, width: 2 },
        hoverinfo: "text",
        hovertext: overloads.map(words),
      },
    ],
    layout: {
      margin: { l: 54, r: 16, t: 10, b: 40 },
      xaxis: axis("Overload limit (takts)", { showline: true }),
      yaxis: axis(`Shortest takt (${unit})`, { range: [low - margin, high + margin] }),
      shapes: [{ type: "line", xref: "paper", x0: 0, x1: 1, y0: takt, y1: takt, line }],
      annotations: [{ ...label, y: takt, text: `Takt ${exactTime(takt, unit)}` }],
    },
  };
}

export function Overloads({ room: headroom }: { room: Headroom }) {
  const unit = useOpenLine().line.time_unit;
  const draw = useCallback(() => overloadFigure(headroom, unit), [headroom, unit]);
  const { overloads } = headroom;
  const enough = overloads.find(({ shortest_takt }) => shortest_takt === overloads.at(-1)?.shortest_takt);
  return (
    <Card title="With more overload" hint="If only the mean must fit the takt, and a variant may run over it.">
      {enough === overloads[0] ? (
        <p className="placeholder">
          The overload limit makes no difference: with any, the shortest takt is{" "}
          {exactTime(enough?.shortest_takt ?? 0, unit)}.
        </p>
      ) : (
        <>
          <Plot label="The shortest takt against the overload limit" draw={draw} />
          {enough && (
            <p className="card-foot">
              With a limit of {figure(enough.max_overload)} takts the shortest takt is{" "}
              {time(enough.shortest_takt, unit)}, and{" "}
              {enough.first.name.replace(/^./, (letter) => letter.toLowerCase())} gives way first.
              {enough.first.limited_by !== "peak" && " A higher limit brings no more."}
            </p>
          )}
        </>
      )}
    </Card>
  );
}

export function MixShifts({ room: { mix_shifts: shifts, breaking_shifts, tried_shifts, holds } }: { room: Headroom }) {
  const { variants } = useOpenLine().line;
  const why = [
    [variants.length === 1, "The line makes one variant, so it has no mix."],
    [!holds, "The balance is overloaded with today’s mix already."],
    [tried_shifts === 0, "No mix breaks this balance: every variant fits the takt."],
    [true, "No variant or option breaks this balance, whatever its share of the demand."],
  ].find(([applies]) => applies)?.[1];
  const cut = breaking_shifts > shifts.length ? ` The ${shifts.length} smallest of ${figure(breaking_shifts)}.` : "";
  return (
    <Card title="Shifts in the mix that break it" hint={`The rest keep their proportions.${cut}`}>
      {shifts.length === 0 ? (
        <p className="placeholder">{why}</p>
      ) : (
        <Table
          label="Shifts in the mix, the smallest first"
          heads={["Share of", "Today#", "Breaks#", "Overloads"]}
          rows={shifts.map(({ kind, name, share, limit, rising, operator_name: who }) => [
            `${kind} ${rising} ${name}`,
            kind === "option" ? `Option ${name}` : name,
            percent(share),
            `${rising ? "above" : "below"} ${percent(limit)}`,
            who,
          ])}
        />
      )}
    </Card>
  );
}
