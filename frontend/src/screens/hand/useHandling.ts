import { type FocusEvent, type KeyboardEvent, type PointerEvent, useMemo, useRef, useState } from "react";
import type { OperatorLoad } from "../../api/types";
import { pinsOf, pinsToggled, toggled, unplaced } from "./edits";
import { type Locate, useCarry } from "./useCarry";
import type { Hand, Judged } from "./useHand";

/** The tasks of the board, of the tray or of a station. `beside` gives the one that an arrow key leads to. */
interface TaskGroup {
  name: string;
  tasks: string[];
  beside: (task: string, key: string) => string | undefined;
  keepsStation?: boolean;
}

/** What is selected and what is carried, with the props that make a group of tasks a list box for both. */
export function useHandling(hand: Hand, judged: Judged, slots: OperatorLoad[], known: ReadonlyMap<string, unknown>) {
  const [chosen, setChosen] = useState<string[]>([]);
  const [cursor, setCursor] = useState<string>();
  const [station, setStation] = useState<number | null>(null);
  const selected = chosen.filter((task) => known.has(task));
  const locate = useRef<Locate>(null);
  const board = useRef<HTMLDivElement>(null);

  const select = (tasks: string[], at = tasks.at(-1), keepsStation = false) => {
    setChosen(tasks);
    setCursor(at);
    if (!keepsStation) setStation(null);
  };
  const carrying = useCarry(hand, slots, judged.view, locate, (tasks) => {
    if (!document.activeElement?.closest(".tray")) board.current?.focus({ preventScroll: true });
    select(tasks);
  });
  const withOthers = (task: string) => (selected.includes(task) ? selected : [task]);

  const pinned = useMemo(() => new Set(pinsOf(hand.work).tasks.map((pin) => pin.task)), [hand.work]);
  const faults = useMemo(() => {
    const marked = judged.violations.filter(({ kind }) => kind !== "unplaced" && kind !== "capacity");
    return new Map(marked.flatMap(({ tasks, message }) => tasks.map((task) => [task, message] as const)));
  }, [judged.violations]);

  const cursorIn = ({ tasks }: TaskGroup) => (cursor !== undefined && tasks.includes(cursor) ? cursor : undefined);
  const idOf = (group: TaskGroup, task: string) => `${group.name}-${encodeURIComponent(task)}`;

  function onKeyDown(group: TaskGroup, event: KeyboardEvent) {
    const at = cursorIn(group) ?? group.tasks[0];
    if (at === undefined) return;
    const control = event.ctrlKey || event.metaKey;
    const pick = (tasks: string[], task: string) => select(tasks, task, group.keepsStation);
    if (event.key.startsWith("Arrow")) {
      const next = cursorIn(group) ? (group.beside(at, event.key) ?? at) : at;
      pick(control ? selected : event.shiftKey ? [...new Set([...selected, at, next])] : [next], next);
    } else if (event.key === " " && control) pick(toggled(selected, [at]), at);
    else if (event.key === " ") carrying.lift(withOthers(at), at);
    else if (event.key === "Enter") select([at]);
    else if (event.key === "Escape") pick([], at);
    else if (event.key === "Delete" || event.key === "Backspace") hand.edit((work) => unplaced(work, withOthers(at)));
    else if (event.key.toLowerCase() === "p" && !control) hand.edit((work) => pinsToggled(work, withOthers(at)));
    else return;
    event.preventDefault();
  }

  return {
    ...carrying,
    selected,
    cursor,
    station,
    pinned,
    faults,
    locate,
    board,
    select,
    chooseStation: (number: number | null) => {
      select([]);
      setStation(number);
    },
    listProps: (group: TaskGroup) => {
      const at = cursorIn(group);
      return {
        role: "listbox",
        tabIndex: 0,
        "aria-multiselectable": true,
        "aria-activedescendant": at === undefined ? undefined : idOf(group, at),
        onKeyDown: (event: KeyboardEvent) => onKeyDown(group, event),
        onFocus: ({ target }: FocusEvent) => {
          if (at === undefined && !carrying.carry && target.matches(":focus-visible")) setCursor(group.tasks[0]);
        },
      };
    },
    taskProps: (group: TaskGroup, task: string) => ({
      id: idOf(group, task),
      role: "option",
      "aria-selected": selected.includes(task),
      "data-task": task,
      "data-cursor": task === cursor || undefined,
      "data-carried": carrying.carry?.tasks.includes(task) || undefined,
      "data-faulty": faults.has(task) || undefined,
      onPointerDown: (event: PointerEvent) => {
        if (event.button !== 0) return;
        const adds = event.ctrlKey || event.metaKey || event.shiftKey;
        const click = () => select(adds ? toggled(selected, [task]) : [task], task, group.keepsStation);
        const tasks = adds ? [...new Set([...selected, task])] : withOthers(task);
        carrying.press(event.clientX, event.clientY, tasks, click);
      },
    }),
  };
}

export type Handling = ReturnType<typeof useHandling>;
