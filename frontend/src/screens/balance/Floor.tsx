import { type CSSProperties, memo, useEffect, useId, useMemo } from "react";
import type { Layout, OperatorLoad } from "../../api/types";
import { shareOf } from "../../charts/loadFigure";
import { operatorName } from "../../charts/operators";
import { useSize } from "../../charts/Plot";
import { count, listed, percent } from "../../ui/words";
import "./floor.css";

interface FloorProps {
  layout: Layout;
  /** A name, or none, for every station of the balance: empty ones have no loads. */
  names: string[];
  loads: OperatorLoad[];
  takt: number;
  chosen: number | null;
  onChoose: (station: number) => void;
}

/** More replicas than this are counted in the station's label, and not drawn. */
const MOST_REPLICAS_DRAWN = 3;
/** Pixels that a station needs to show its operator's load as a figure, and that the line's two ends take. */
const ROOMY_PLACE = 58;
const ENDS = 96;

/** The line seen from above. Its stations are radio buttons, so the arrow keys walk along it. */
export function Floor({ layout, names, loads, takt, chosen, onChoose }: FloorProps) {
  const group = useId();
  const [floor, { width }] = useSize();
  useEffect(() => {
    const place = chosen ? floor.current?.querySelector<HTMLElement>(`[data-station="${chosen}"]`) : null;
    if (place) floor.current?.scrollTo({ left: place.offsetLeft + (place.offsetWidth - width) / 2 });
  }, [chosen, floor, width]);
  const crews = useMemo(() => {
    const found = names.map((): OperatorLoad[] => []);
    for (const load of loads) found[load.station - 1]?.push(load);
    return found;
  }, [names, loads]);

  const tight = names.length * ROOMY_PLACE + ENDS > width;
  return (
    <div
      ref={floor}
      className={`floor ${layout}${tight ? " tight" : ""}`}
      role="radiogroup"
      aria-label="Stations on the floor"
      onChange={({ target }) => onChoose(Number((target as HTMLInputElement).value))}
    >
      <div className="floor-line">
        <div className="floor-end entry" aria-hidden>
          <span>In →</span>
          {layout === "u" && <span>Out ←</span>}
        </div>
        {crews.map((crew, index) => {
          const station = index + 1;
          const place = { group, layout, station, name: names[index], crew, takt };
          return <Place key={station} {...place} chosen={station === chosen} />;
        })}
        <div className="floor-end exit" aria-hidden>
          {layout !== "u" && <span>→ Out</span>}
        </div>
      </div>
    </div>
  );
}

type PlanProps = Pick<FloorProps, "layout" | "takt"> & { station: number; crew: OperatorLoad[] };

/** Memoised, since a live run renders the floor several times a second and it may have hundreds of these. */
const Place = memo(function Place(props: PlanProps & { group: string; name?: string; chosen: boolean }) {
  const { group, name, chosen, ...plan } = props;
  const replicas = plan.crew[0]?.replicas ?? 1;
  const description = describe(plan, name);
  return (
    <label className="place" data-station={plan.station} title={description}>
      <input
        type="radio"
        className="cover"
        name={group}
        value={plan.station}
        aria-label={description}
        checked={chosen}
        readOnly
      />
      <Plan {...plan} />
      <span className="place-name clip">{replicas > 1 ? `${replicas} in parallel` : name}</span>
    </label>
  );
});

function describe({ station, crew, takt }: PlanProps, name: string | undefined): string {
  const heads = crew.reduce((sum, load) => sum + load.replicas, 0);
  const shares = listed(crew.map((load) => percent(shareOf(load, takt), 0)));
  const overloaded = crew.some((load) => load.overloaded) ? ", overloaded" : "";
  const work = heads ? `${count(heads, "operator")} at ${shares}${overloaded}` : "empty";
  return `Station ${station}${name ? ` (${name})` : ""}: ${work}`;
}

function Plan({ layout, station, crew, takt }: PlanProps) {
  const replicas = Array.from({ length: Math.min(crew[0]?.replicas ?? 1, MOST_REPLICAS_DRAWN) }, (_, index) => index);
  const people = (loads: OperatorLoad[]) =>
    loads.map((load) => <Operator key={load.operator} load={load} takt={takt} named={layout === "sided"} />);

  if (layout === "u") {
    const bench = (leg: "out" | "return") => {
      const worked = crew.some((load) => load.steps.some((step) => step.leg === leg));
      return <span className={`bench ${leg} ${worked ? "worked" : "unused"}`}>{worked && station}</span>;
    };
    return (
      <>
        {bench("out")}
        <span className="crew">
          {replicas.map((replica) => (
            <span key={replica}>{people(crew)}</span>
          ))}
        </span>
        {bench("return")}
      </>
    );
  }
  const bench = <span className={crew.length ? "bench" : "bench unused"}>{station}</span>;
  if (layout === "straight") {
    return (
      <span className={replicas.length > 1 ? "branches parallel" : "branches"}>
        {replicas.map((replica) => (
          <span key={replica} className="branch">
            {bench}
            {people(crew)}
          </span>
        ))}
      </span>
    );
  }
  // Looking downstream, the first side (the left one) is at the top of the drawing.
  const facing = (parity: number) => people(crew.filter((load) => load.operator % 2 === parity));
  return (
    <>
      <span className="crew">{facing(1)}</span>
      {bench}
      <span className="crew">{facing(0)}</span>
    </>
  );
}

/** An operator, as a ring that fills with their load. */
function Operator({ load, takt, named }: { load: OperatorLoad; takt: number; named: boolean }) {
  const share = shareOf(load, takt);
  return (
    <span className={load.overloaded ? "operator overloaded" : "operator"}>
      <i className={named ? undefined : "person"} style={{ "--share": `${Math.min(1, share)}turn` } as CSSProperties}>
        {named ? operatorName(load).slice(0, 2) : ""}
      </i>
      <span>{percent(share, 0)}</span>
    </span>
  );
}
