import type { Task } from "../api/types";
import { naturally } from "../ui/words";
import type { Fill } from "./palette";
import { type Tasks, taskTitle } from "./segments";

export const COLOURING_WORDS = { value: "Value class", zone: "Zone", equipment: "Equipment", skill: "Skill" };
export type Colouring = keyof typeof COLOURING_WORDS;

/** The fill of every task, where that is not the one of its value class. `fills` are in the legend's order. */
export interface Paint {
  fills: Fill[];
  of: ReadonlyMap<string, Fill>;
  /** The tasks that a search has found. */
  found?: string[];
}

/** After Paul Tol's light scheme, which is safe for colour-blind readers and takes dark labels. */
const HUES = ["#8fb8e3", "#6cc9ae", "#eedd88", "#ffb9c7", "#c3a9e0", "#c5d35a", "#a8e2ff", "#d9b79a"];
const SKILL_SHADES = ["#e1eefa", "#c2dcf4", "#a0c7ec", "#7fb0e2", "#5f99d6"];
const GREY = "#dde2e9";

function fill(words: string, colour: string, hatch?: string): Fill {
  const darker = (pair: string) => (Number.parseInt(pair, 16) >> 1).toString(16).padStart(2, "0");
  return { words, colour, dark: colour.replace(/\w\w/g, darker), hatch };
}

export function matching(tasks: Tasks, text: string): string[] {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  return [...tasks.keys()].filter((id) => words.every((word) => taskTitle(id, tasks).toLowerCase().includes(word)));
}

export function paintOf(tasks: Tasks, colouring: Colouring, search: string): Paint | undefined {
  if (search.trim()) {
    const found = matching(tasks, search);
    const [hit, miss, hits] = [fill("Found", "#7fb0e2"), fill("Other tasks", "#e6e9ee"), new Set(found)];
    return { found, fills: [hit, miss], of: new Map([...tasks.keys()].map((id) => [id, hits.has(id) ? hit : miss])) };
  }
  if (colouring === "value") return undefined;
  const groupOf = GROUPS[colouring];
  const groups = [...new Set([...tasks.values()].map(groupOf))].filter(Boolean);
  groups.sort(naturally);
  const [none, other] = [fill(`No ${colouring}`, GREY), fill("Others", GREY, "#fff")];
  const fills = new Map(
    groups.map((words, rank) => {
      const shade = SKILL_SHADES[Math.round((rank / Math.max(1, groups.length - 1)) * (SKILL_SHADES.length - 1))];
      if (colouring === "skill") return [words, fill(words, shade ?? GREY)];
      const hue = HUES[rank % HUES.length] ?? GREY;
      return [words, rank >= 2 * HUES.length ? other : fill(words, hue, rank < HUES.length ? undefined : "#fff")];
    }),
  );
  return {
    fills: [...new Set(fills.values()), none],
    of: new Map([...tasks].map(([id, task]) => [id, fills.get(groupOf(task)) ?? none])),
  };
}

const GROUPS: Record<Exclude<Colouring, "value">, (task: Task) => string> = {
  zone: (task) => task.zone ?? "",
  equipment: (task) => task.equipment.toSorted().join(" + "),
  skill: (task) => `Skill ${task.skill}`,
};
