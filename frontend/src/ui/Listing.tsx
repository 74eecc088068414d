import "./listing.css";
import type { ReactNode } from "react";

/** A table that scrolls within its card, also by keyboard. */
export function Listing({ label, children }: { label: string; children: ReactNode }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must take the focus
    <section className="card listing" aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}
