import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { reviewQuery } from "../../api/hand";
import type { Review } from "../../api/types";
import { Notice } from "../../ui/Notice";
import { count, exactTime, listed } from "../../ui/words";
import { useOpenLine } from "../line/openLine";

const MOST_NAMED = 8;

function tasksThat(ids: string[], are: string): string[] {
  if (ids.length === 0) return [];
  const names = ids.slice(0, MOST_NAMED).map((id) => `"${id}"`);
  if (ids.length > MOST_NAMED) names.push(`${ids.length - MOST_NAMED} more`);
  return [ids.length > 1 ? `Tasks ${listed(names)} are ${are}.` : `Task ${names[0]} is ${are}.`];
}

interface OutdatedProps {
  kind: "run" | "hand";
  id: string;
  title: string;
  onClose?: () => void;
  /** What can be done about it. */
  action?: (review: Review) => ReactNode;
}

/** What an edit of the line has done to a balance. */
export function Outdated({ kind, id, title, onClose, action }: OutdatedProps) {
  const { line } = useOpenLine();
  const { data: review, error } = useQuery(reviewQuery(kind, id, line));
  if (!review) return <Notice tone="ask" title={title} items={error ? [error.message] : []} onClose={onClose} />;
  const broken = review.violations.filter((each) => each.kind !== "unplaced").map((each) => each.message);
  const changes = [...tasksThat(review.gone, "gone"), ...tasksThat(review.new, "new, and at no station")];
  const takt = exactTime(review.balance.takt ?? 0, line.time_unit);
  const verdict = `On the line as it is now, at a takt of ${takt},`;
  return (
    <div className="outdated">
      <Notice tone="ask" title={title} onClose={onClose}>
        <div className="row">
          <div className="outdated-findings">
            {changes.length > 0 && <p>{changes.join(" ")}</p>}
            {broken.length > 0 ? (
              // The board lists what is broken beside its chart, which needs the height.
              <details className="violations" open={kind === "run"}>
                <summary>
                  {verdict} it breaks {count(broken.length, "restriction")}.
                </summary>
                <ul>
                  {[...new Set(broken)].map((message) => (
                    <li key={message}>{message}</li>
                  ))}
                </ul>
              </details>
            ) : (
              <p>{verdict} its steps break no restriction.</p>
            )}
          </div>
          {action?.(review)}
        </div>
      </Notice>
    </div>
  );
}
