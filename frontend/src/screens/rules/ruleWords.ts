import type { Rule } from "../../editing/entries";

type Kind = Pick<Rule, "type" | "scope"> & { title: string; hint: string };

/** A rule's type and scope, as one choice. */
export const KINDS = {
  sameOperator: {
    type: "together",
    scope: "operator",
    title: "Same operator",
    hint: "One operator does all of these tasks.",
  },
  sameStation: {
    type: "together",
    scope: "station",
    title: "Same station",
    hint: "All of these tasks are done at one station.",
  },
  otherStations: {
    type: "apart",
    scope: "station",
    title: "Different stations",
    hint: "No two of these tasks share a station.",
  },
  otherOperators: {
    type: "apart",
    scope: "operator",
    title: "Different operators",
    hint: "No operator does two of these tasks.",
  },
  distance: {
    type: "distance",
    scope: null,
    title: "At a distance",
    hint: "Two tasks lie some stations apart, as when glue must cure. Neighbours are 1 apart.",
  },
  synchronous: {
    type: "synchronous",
    scope: null,
    title: "Start together",
    hint: "Different operators of one station start these tasks at once. For sided and multi-manned lines.",
  },
  preferred: {
    type: "prefer_together",
    scope: null,
    title: "Same operator if possible",
    hint: "A wish: it is met where that costs no operator.",
  },
} satisfies Record<string, Kind>;

export type KindKey = keyof typeof KINDS;

export function kindOf({ type, scope }: Rule): KindKey {
  const keys = (Object.keys(KINDS) as KindKey[]).filter((key) => KINDS[key].type === type);
  // The first kind of a type has its default scope.
  return keys.find((key) => KINDS[key].scope === scope) ?? (keys[0] as KindKey);
}

export function ruleTitle(rule: Rule): string {
  const { type, min, max, empty } = rule;
  if (type !== "distance" || (min == null && max == null && !empty)) return KINDS[kindOf(rule)].title;
  const span =
    max == null ? `At least ${min ?? 0}` : min === max ? `${max}` : min ? `${min} to ${max}` : `At most ${max}`;
  return `${span} ${(max ?? min) === 1 ? "station" : "stations"} apart${empty ? ", with no work between" : ""}`;
}
