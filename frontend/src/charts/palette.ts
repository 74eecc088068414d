export const COLOURS = {
  ink: "#1a2330",
  soft: "#566274",
  grid: "#edf0f4",
  axis: "#b6bfcc",
  accent: "#1d5fa8",
  chosen: "#e9f1fb",
  violation: "#b3261e",
};

export interface Fill {
  words: string;
  colour: string;
  /** The shade of work on the return leg of a U. */
  dark?: string;
  hatch?: string;
}

const FILLS_BY_KIND = {
  value_added: { words: "Work", colour: "#9cc4ea", dark: "#2f6fb3" },
  necessary: { words: "Necessary", colour: "#cfeadd", dark: "#28785f" },
  waste: { words: "Waste", colour: "#bb8cc0", dark: "#8a4a88" },
  setup: { words: "Setup", colour: "#f0b84a" },
  waiting: { words: "Waiting", colour: "#eef0f4", hatch: "#98a3b3" },
  machine: { words: "Machine running", colour: "#6b7788" },
} satisfies Record<string, Fill>;

export type SegmentKind = keyof typeof FILLS_BY_KIND;
export const FILLS: Record<SegmentKind, Fill> = FILLS_BY_KIND;

/** Okabe and Ito's colour-blind-safe hues, without the vermilion, which would read as a violation. */
const SERIES_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#1a2330"];
const SERIES_DASHES = ["solid", "dash", "dot"] as const;

export function seriesStyle(index: number) {
  return {
    color: SERIES_COLOURS[index % SERIES_COLOURS.length],
    dash: SERIES_DASHES[Math.floor(index / SERIES_COLOURS.length) % SERIES_DASHES.length],
  };
}
