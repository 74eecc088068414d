import type { ReactNode } from "react";
import type { Violation } from "../../api/types";
import { exactTime } from "../../ui/words";
import type { Printed } from "./Pages";

const MOST_WARNINGS = 3;
const DAY = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium" });

interface PaperProps {
  printed: Printed;
  kind: string;
  heading: string;
  /** Those that concern this page. A page on the floor must not pass for sound when its balance is not. */
  violations: Violation[];
  children: ReactNode;
}

/** A page, headed by what it is of. */
export function Paper({ printed: { title, charted, outdated }, kind, heading, violations, children }: PaperProps) {
  const { line, takt } = charted;
  const more = violations.length - MOST_WARNINGS;
  const warnings = [
    ...(outdated ? ["The line has changed since this balance was made."] : []),
    ...violations.slice(0, MOST_WARNINGS).map(({ message }) => message),
    ...(more > 0 ? [`And ${more} more.`] : []),
  ];
  return (
    <article className="paper" aria-label={`${kind}: ${heading}`}>
      <header>
        <div>
          <p className="paper-kind">{kind}</p>
          <h2>{heading}</h2>
        </div>
        <div className="paper-source">
          {heading !== line.name && <b className="clip">{line.name}</b>}
          <span className="clip">{title}</span>
          <span>
            {!title.startsWith("Takt ") && `Takt ${exactTime(takt, line.time_unit)} · `}
            {DAY.format(Date.now())}
          </span>
        </div>
      </header>
      {warnings.length > 0 && <p className="paper-warning">{warnings.join(" ")}</p>}
      {children}
    </article>
  );
}
