import { UserRound } from "lucide-react";
import { type CSSProperties, useEffect, useId, useRef } from "react";
import type { Layout, OperatorLoad } from "../../api/types";
import { operatorName } from "../../charts/loadFigure";
import { count, percent } from "../../ui/words";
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

/** The line seen from above. Its stations are radio buttons, so the arrow keys walk along it. */
export function Floor({ layout, names, loads, takt, chosen, onChoose }: FloorProps) {
  const group = useId();
  const floor = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const place = chosen ? floor.current?.querySelector<HTMLElement>(`[data-station="${chosen}"]`) : null;
    if (place)
      floor.current?.scrollTo({ left: place.offsetLeft + (place.offsetWidth - floor.current.offsetWidth) / 2 });
  }, [chosen]);

  const crews = names.map((): OperatorLoad[] => []);
  for (const load of loads) crews[load.station - 1]?.push(load);
  return (
    <div ref={floor} className={`floor ${layout}`} role="radiogroup" aria-label="Stations on the floor">
      <div className="floor-line">
        <div className="floor-end entry" aria-hidden>
          <span>In →</span>
          {layout === "u" && <span>Out ←</span>}
        </div>
        {crews.map((crew, index) => {
          const station = index + 1;
          const replicas = crew[0]?.replicas ?? 1;
          const description = describe(station, names[index], crew);
          return (
            <label key={station} className="place" data-station={station} title={description}>
              <input
                type="radio"
                className="cover"
                name={group}
                aria-label={description}
                checked={station === chosen}
                onChange={() => onChoose(station)}
              />
              <Place layout={layout} station={station} crew={crew} takt={takt} />
              <span className="place-name clip">{replicas > 1 ? `${replicas} in parallel` : names[index]}</span>
            </label>
          );
        })}
        <div className="floor-end exit" aria-hidden>
          {layout !== "u" && <span>→ Out</span>}
        </div>
      </div>
    </div>
  );
}

function describe(station: number, name: string | undefined, crew: OperatorLoad[]): string {
  const heads = crew.reduce((sum, load) => sum + load.replicas, 0);
  const overloaded = crew.some((load) => load.overloaded) ? ", overloaded" : "";
  return `Station ${station}${name ? ` (${name})` : ""}: ${heads ? count(heads, "operator") : "empty"}${overloaded}`;
}

type PlaceProps = Pick<FloorProps, "layout" | "takt"> & { station: number; crew: OperatorLoad[] };

function Place({ layout, station, crew, takt }: PlaceProps) {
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
  const share = load.time / (load.replicas * takt);
  return (
    <span className={load.overloaded ? "operator overloaded" : "operator"}>
      <i style={{ "--share": `${Math.min(1, share)}turn` } as CSSProperties}>
        {named ? operatorName(load).slice(0, 2) : <UserRound />}
      </i>
      {percent(share, 0)}
    </span>
  );
}
