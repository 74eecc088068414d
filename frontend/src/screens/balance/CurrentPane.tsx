import { useQuery } from "@tanstack/react-query";
import { currentBalanceQuery } from "../../api/balances";
import { Pending } from "../../ui/Placeholder";
import { count, exactTime } from "../../ui/words";
import { useOpenLine } from "../line/openLine";
import { BalanceView } from "./BalanceView";
import { Pane, type Seat } from "./Pane";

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
  const { charted, metrics, violations } = query.data;
  const takt = exactTime(charted.takt, line.time_unit);
  const judgedAt = (line.current_balance?.takt ?? outline.takt) ? `a takt of ${takt}` : `its own pace of ${takt}`;
  return (
    <Pane {...pane}>
      <BalanceView seat={seat} charted={charted} metrics={metrics}>
        {violations.length === 0 ? (
          <p className="row">
            <span className="badge good">Valid</span>
            <span>It keeps every restriction at {judgedAt}.</span>
          </p>
        ) : (
          <details className="violations" open={violations.length <= 2}>
            <summary>
              <span className="badge bad">{count(violations.length, "violation")}</span> at {judgedAt}
            </summary>
            <ul>
              {[...new Set(violations.map(({ message }) => message))].map((message) => (
                <li key={message}>{message}</li>
              ))}
            </ul>
          </details>
        )}
      </BalanceView>
    </Pane>
  );
}
