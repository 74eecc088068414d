import { useMemo } from "react";
import { newStation, type Station } from "../../editing/entries";
import { deleteStations } from "../../editing/references";
import { useEditor } from "../../editing/useEditor";
import { type Column, cellFaults, grown, written } from "../../sheet/columns";
import { Sheet } from "../../sheet/Sheet";
import { listText, numberOf, setOf, textOf } from "../../sheet/text";
import { Notice } from "../../ui/Notice";
import { listed } from "../../ui/words";

const COLUMNS: Column<Station>[] = [
  { key: "number", title: "Station", width: 80, kind: "number", text: (_, row) => String(row + 1) },
  {
    key: "name",
    title: "Name",
    width: 240,
    text: ({ name }) => name,
    write: (station, name) => Object.assign(station, { name }),
  },
  {
    key: "provides",
    title: "Provides",
    hint: "What tasks may require, such as hoist, pit.",
    width: 200,
    grows: true,
    text: ({ provides }) => listText(provides),
    write: (station, text) => Object.assign(station, { provides: setOf(text) }),
  },
  {
    key: "max_operators",
    title: "Most operators",
    hint: "For sided and multi-manned lines. Empty: as on the rest of the line.",
    width: 130,
    kind: "number",
    text: (station) => textOf(station.max_operators),
    write: (station, text) => Object.assign(station, { max_operators: numberOf(text, null) }),
  },
];

export function Stations() {
  const { editor, draft, faults } = useEditor();
  const marks = useMemo(() => cellFaults(faults, "stations"), [faults]);
  const provided = new Set(draft.stations.flatMap(({ provides }) => provides));
  const lacking = [...new Set(draft.tasks.flatMap(({ requires }) => requires))].filter((need) => !provided.has(need));
  const onDelete = (rows: number[]) =>
    editor.edit((line) =>
      deleteStations(
        line,
        rows.map((row) => row + 1),
      ),
    );
  return (
    <>
      <p className="soft">
        The stations that exist, from the first on. A task that <b>requires</b> something goes only to a station that{" "}
        <b>provides</b> it. A balance may add plain stations after these.
      </p>
      <Sheet
        label="Stations"
        entries={draft.stations}
        columns={COLUMNS}
        faults={marks}
        onWrite={(cells) => editor.change({ stations: written(grown(draft.stations, cells, newStation), cells) })}
        rows={{ noun: "station", onDelete }}
      />
      {lacking.length > 0 && (
        <Notice
          tone="ask"
          title={`Tasks require ${listed(lacking.map((need) => `“${need}”`))}, which no station provides.`}
        />
      )}
    </>
  );
}
