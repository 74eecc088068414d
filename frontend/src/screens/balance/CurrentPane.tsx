import { useQuery } from "@tanstack/react-query";
import { Pencil } from "lucide-react";
import { currentBalanceQuery } from "../../api/balances";
import { postedDownloads } from "../../api/files";
import { DownloadMenu } from "../../ui/DownloadMenu";
import { Pending } from "../../ui/Placeholder";
import { exactTime } from "../../ui/words";
import { StartByHand } from "../hand/StartByHand";
import { useOpenLine } from "../line/openLine";
import { PrintLink } from "../print/PrintLink";
import { BalanceView } from "./BalanceView";
import { Pane, type Seat } from "./Pane";
import { Violations } from "./Violations";

/** The balance that stands on the floor today, judged like a run's. */
export function CurrentPane({ seat }: { seat: Seat }) {
  const { line, outline } = useOpenLine();
  const query = useQuery(currentBalanceQuery(line));
  const pane = { seat, title: "Current balance", note: "as on the floor today" };
  if (!query.data) {
    return (
      <Pane {...pane}>
        <Pending query={query} what="current balance" />
      </Pane>
    );
  }
  const { balance, charted, metrics, violations } = query.data;
  const takt = exactTime(charted.takt, line.time_unit);
  const judgedAt = (line.current_balance?.takt ?? outline.takt) ? `a takt of ${takt}` : `its own pace of ${takt}`;
  const actions = (
    <>
      <StartByHand label="Edit by hand" balance={balance} show={seat.show}>
        <Pencil />
      </StartByHand>
      <PrintLink of={seat.id} />
      <DownloadMenu
        label="Export balance"
        choices={postedDownloads({ lineId: line.id, layout: null, balance }, line.name)}
      />
    </>
  );
  return (
    <Pane {...pane} actions={actions}>
      <BalanceView seat={seat} charted={charted} metrics={metrics}>
        <Violations violations={violations} judgedAt={judgedAt} />
      </BalanceView>
    </Pane>
  );
}
