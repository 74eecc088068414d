import { useQueryClient } from "@tanstack/react-query";
import { Pencil } from "lucide-react";
import { useEffect, useEffectEvent, useState } from "react";
import { handIdOf, shownAsHand } from "../../api/anyBalance";
import { postedDownloads } from "../../api/files";
import { handListQuery } from "../../api/hand";
import { useReadOnly } from "../../api/session";
import { usePlotly } from "../../charts/plotly";
import { DownloadMenu } from "../../ui/DownloadMenu";
import { Notice, Refusal } from "../../ui/Notice";
import { Pending } from "../../ui/Placeholder";
import { WriteButton } from "../../ui/WriteButton";
import { exactTime } from "../../ui/words";
import { BalanceView } from "../balance/BalanceView";
import { Outdated } from "../balance/Outdated";
import { Pane, type Seat } from "../balance/Pane";
import { Violations } from "../balance/Violations";
import { useOpenLine } from "../line/openLine";
import { PrintLink } from "../print/PrintLink";
import { HandEditor } from "./HandEditor";
import { HandHead } from "./HandHead";
import { type Hand, useHand, useOverview } from "./useHand";
import "./hand.css";
import "./board.css";
import "./minimap.css";
import "./side.css";
import "./dragging.css";

/** A balance made by hand: on its own it is edited; beside others, or for a viewer, it is only shown. */
export function HandPane({ seat }: { seat: Seat }) {
  const { hand, query } = useHand(handIdOf(seat.id));
  if (hand) return <LoadedHand seat={seat} hand={hand} />;
  return (
    <Pane seat={seat} title="Balance by hand">
      <Pending query={query} what="balance" />
    </Pane>
  );
}

function LoadedHand({ seat, hand }: { seat: Seat; hand: Hand }) {
  const { line } = useOpenLine();
  const client = useQueryClient();
  const readOnly = useReadOnly();
  const query = useOverview(hand, seat.view);
  usePlotly();
  // While the server is away, the board stays as it was last judged.
  const [judged, setJudged] = useState(query.data);
  if (query.data && query.data !== judged) setJudged(query.data);
  const { record, session } = hand;

  const onSaved = useEffectEvent((saved: typeof record) => {
    client.setQueryData(
      handListQuery(line).queryKey,
      (list) => list && { ...list, items: list.items.map((item) => (item.id === saved.id ? saved : item)) },
    );
    if (shownAsHand(saved.id) === seat.id) return;
    client.invalidateQueries(handListQuery(line));
    seat.show([shownAsHand(saved.id)]);
  });
  useEffect(() => onSaved(record), [record]);

  const outdated = record.line_changed && hand.saved && (
    <Outdated
      kind="hand"
      id={record.id}
      title="The line has changed since this balance was saved."
      onClose={readOnly ? undefined : () => session.change()}
    />
  );
  const files = (
    <>
      <PrintLink of={seat.id} />
      <DownloadMenu label="Export balance" choices={postedDownloads(hand.posted, line.name)} />
    </>
  );
  if (seat.letter || readOnly) {
    const actions = (
      <>
        <WriteButton className="button quiet" aria-label="Edit" onClick={() => seat.show([seat.id])}>
          <Pencil />
        </WriteButton>
        {files}
      </>
    );
    return (
      <Pane seat={seat} title={hand.work.name} note="by hand" actions={actions}>
        {judged ? (
          <BalanceView seat={seat} charted={judged.charted} metrics={judged.metrics}>
            <Violations
              violations={judged.violations}
              judgedAt={`a takt of ${exactTime(judged.takt, line.time_unit)}`}
            />
            {outdated}
          </BalanceView>
        ) : (
          <Pending query={query} what="balance" />
        )}
      </Pane>
    );
  }
  const { forkedFrom } = hand;
  return (
    <section className="card pane hand" aria-label="Balance">
      <HandHead hand={hand}>{files}</HandHead>
      <div className="hand-notices">
        {forkedFrom && (
          <Notice tone="ask" title="Someone else changed this balance while you worked on it." onClose={session.forget}>
            <div className="row">
              <span>Nothing is lost: theirs stays as it is, and yours goes on as “{hand.work.name}”.</span>
              <button
                type="button"
                className="button small"
                onClick={() => seat.show([shownAsHand(forkedFrom), seat.id])}
              >
                Compare the two
              </button>
            </div>
          </Notice>
        )}
        <Refusal title="Your edits are kept in this tab, but not saved yet" error={hand.failure} />
        {judged && !hand.failure && <Refusal title="The last edit is not judged yet" error={query.error} />}
        {outdated}
      </div>
      {judged ? <HandEditor seat={seat} hand={hand} judged={judged} /> : <Pending query={query} what="balance" />}
    </section>
  );
}
