import type { Violation } from "../../api/types";
import { count } from "../../ui/words";

/** The verdict on a balance that no run has made. */
export function Violations({ violations, judgedAt }: { violations: Violation[]; judgedAt: string }) {
  if (violations.length === 0) {
    return (
      <p className="row">
        <span className="badge good">Valid</span>
        <span>It keeps every restriction at {judgedAt}.</span>
      </p>
    );
  }
  return (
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
  );
}
