import type { Layout } from "../../api/types";

/** A path for the conveyor, and one of round dots for the operators. */
const PLANS: Record<Layout, [conveyor: string, operators: string]> = {
  straight: ["M7 17h26", "M11 24h0M20 24h0M29 24h0"],
  u: ["M8 12h16a8 8 0 0 1 0 16H8", "M12 20h0M22 20h0"],
  sided: ["M7 20h26", "M13 13h0M27 13h0M13 27h0M27 27h0"],
  multi_manned: ["M7 20h26", "M10 13h0M16 13h0M13 27h0M28 13h0M25 27h0M31 27h0"],
};

export function LayoutIcon({ layout }: { layout: Layout }) {
  const [conveyor, operators] = PLANS[layout];
  return (
    <svg className="layout-icon" viewBox="0 0 40 40" fill="none" strokeLinecap="round" aria-hidden="true">
      <path d={conveyor} stroke="#8794a6" strokeWidth={2.5} />
      <path d={operators} stroke="currentColor" strokeWidth={5} />
    </svg>
  );
}
