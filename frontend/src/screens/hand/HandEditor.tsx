import { useMemo } from "react";
import { createPortal } from "react-dom";
import { taskTitle } from "../../charts/segments";
import { count } from "../../ui/words";
import { useChart } from "../balance/chart";
import { Figures } from "../balance/Figures";
import type { Seat } from "../balance/Pane";
import { StationPanel } from "../balance/StationPanel";
import { BoxPlots, HeatMap } from "../balance/VariantCharts";
import { Board } from "./Board";
import { withStation } from "./edits";
import { Inspector } from "./Inspector";
import { Status } from "./Status";
import { slotsOf } from "./slots";
import { Tray } from "./Tray";
import type { Hand, Judged } from "./useHand";
import { useHandling } from "./useHandling";

/** The board on which a balance is edited, with its figures above it and the selection and the tray beside it. */
export function HandEditor({ seat, hand, judged }: { seat: Seat; hand: Hand; judged: Judged }) {
  const { charted, metrics, loads } = judged;
  const chart = useChart(seat, charted, metrics, loads);
  const slots = useMemo(() => slotsOf(loads, charted.line, charted.stations), [loads, charted]);
  const handling = useHandling(hand, judged, slots, chart.tasks);
  const dragged = handling.carry?.by === "pointer" ? handling.carry.tasks : null;
  const addStation = () => hand.edit((work) => withStation(work, work.balance.stations.length + 1));
  return (
    <div className={dragged ? "hand-body dragging" : "hand-body"}>
      <div className="hand-main">
        <Figures metrics={metrics} unit={chart.unit} />
        <Status {...{ judged, chart, slots, handling }} />
        {seat.chart === "heat" && <HeatMap chart={chart} charted={charted} />}
        {seat.chart === "box" && <BoxPlots chart={chart} charted={charted} />}
        {seat.chart === "loads" && (
          <Board
            {...{ chart, slots, handling }}
            line={charted.line}
            closed={hand.work.closed}
            onAddStation={addStation}
          />
        )}
      </div>
      <div className="hand-side">
        <Inspector {...{ hand, judged, chart, handling }} onGantt={seat.choose} />
        <Tray balance={hand.work.balance} chart={chart} handling={handling} />
      </div>
      <div ref={handling.ghost} className="ghost clip" hidden={!dragged}>
        {dragged && (dragged.length > 1 ? count(dragged.length, "task") : taskTitle(dragged[0] ?? "", chart.tasks))}
      </div>
      {seat.station &&
        seat.station <= charted.stations &&
        seat.dock &&
        createPortal(
          <StationPanel seat={seat} charted={charted} station={seat.station} tasks={chart.tasks} loads={loads} />,
          seat.dock,
        )}
    </div>
  );
}
