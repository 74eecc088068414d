import { skipToken, useQuery, useQueryClient } from "@tanstack/react-query";
import { type RefObject, useEffect, useEffectEvent, useRef, useState } from "react";
import type { View } from "../../api/balances";
import { placesOf } from "../../api/hand";
import type { Destinations, Leg, OperatorLoad } from "../../api/types";
import { type Aim, moved, unplaced } from "./edits";
import { extents, gapsOf, legsOf, sameSeat, settled, verdictAt } from "./slots";
import type { Hand } from "./useHand";

export type Target = Aim | "tray" | null;
export type Locate = (x: number, y: number, carried: string[]) => Aim | null;

export interface Carry {
  tasks: string[];
  by: "pointer" | "keys";
  target: Target;
}

/** Pixels that a pressed pointer travels before a click becomes a drag. */
const SLACK = 4;

export const aimOf = (carry: Carry | null) => (carry && carry.target !== "tray" ? carry.target : null);

/** Tasks on their way to another place, by pointer or by keyboard. */
export function useCarry(
  hand: Hand,
  slots: OperatorLoad[],
  view: View,
  locate: RefObject<Locate | null>,
  onDropped: (tasks: string[]) => void,
) {
  const client = useQueryClient();
  const [carry, setCarry] = useState<Carry | null>(null);
  const pressed = useRef<{ x: number; y: number; tasks: string[]; onClick: () => void } | null>(null);
  const ghost = useRef<HTMLDivElement>(null);
  const legs = legsOf(hand.charted.line);

  const placesQuery = (tasks: string[]) => ({
    queryKey: ["places", hand.charted.version, tasks, view],
    queryFn: () => placesOf(hand.posted, tasks, view),
    structuralSharing: false,
    staleTime: Infinity,
    gcTime: 10_000,
  });
  const { data: places } = useQuery<Destinations>(
    carry ? placesQuery(carry.tasks) : { queryKey: ["places"], queryFn: skipToken },
  );

  async function drop({ tasks, target }: Carry) {
    setCarry(null);
    if (!target) return;
    if (target === "tray") hand.edit((work) => unplaced(work, tasks));
    else {
      // With the server away the move is still made, and judged when it is back.
      const found = places ?? (await client.fetchQuery(placesQuery(tasks)).catch(() => undefined));
      const aim = settled(target, found);
      hand.edit((work) => moved(work, found?.tasks ?? tasks, aim, verdictAt(found, aim)?.position));
    }
    onDropped(tasks);
  }

  function carryTo({ clientX: x, clientY: y }: PointerEvent, tasks: string[]): Carry {
    const overTray = document.elementFromPoint(x, y)?.closest(".tray");
    ghost.current?.style.setProperty("translate", `${x + 14}px ${y + 12}px`);
    return { tasks, by: "pointer", target: overTray ? "tray" : (locate.current?.(x, y, tasks) ?? null) };
  }
  const onMove = useEffectEvent((event: PointerEvent) => {
    const start = pressed.current;
    if (!start || (!carry && Math.hypot(event.clientX - start.x, event.clientY - start.y) < SLACK)) return;
    const next = carryTo(event, start.tasks);
    if (JSON.stringify(next) !== JSON.stringify(carry)) setCarry(next);
  });
  const onRelease = useEffectEvent((event: PointerEvent) => {
    const start = pressed.current;
    pressed.current = null;
    if (!start || event.type === "pointercancel") setCarry(null);
    else if (carry || Math.hypot(event.clientX - start.x, event.clientY - start.y) >= SLACK) {
      drop(carryTo(event, start.tasks));
    } else start.onClick();
  });
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (!carry) return;
    if (event.key === "Escape" || event.key === "Tab") {
      pressed.current = null;
      setCarry(null);
    } else if (carry.by === "keys") {
      if (event.key === " " || event.key === "Enter") drop(carry);
      else setCarry({ ...carry, target: steered(carry, event, slots, legs, places) ?? carry.target });
    }
    if (event.key === "Tab" || /^F\d/.test(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
  });
  useEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    addEventListener("pointermove", (event) => onMove(event), options);
    addEventListener("pointerup", (event) => onRelease(event), options);
    addEventListener("pointercancel", (event) => onRelease(event), options);
    addEventListener("keydown", (event) => onKey(event), options);
    return () => listening.abort();
  }, []);

  const aim = aimOf(carry);
  return {
    carry: carry && aim ? { ...carry, target: settled(aim, places) } : carry,
    places: carry ? places : undefined,
    ghost,
    press: (x: number, y: number, tasks: string[], onClick: () => void) => {
      setCarry(null);
      pressed.current = { x, y, tasks, onClick };
    },
    lift: (tasks: string[], lead: string) => setCarry({ tasks, by: "keys", target: home(slots, legs, tasks, lead) }),
  };
}

/** Where a task is; for one from the tray, on top of the last bar. */
function home(slots: OperatorLoad[], legs: Leg[], tasks: string[], lead: string): Aim | null {
  for (const slot of slots) {
    const steps = extents(slot);
    const at = steps.findIndex((step) => step.task === lead);
    const leg = steps[at]?.leg;
    if (!leg) continue;
    const index = steps.slice(0, at).filter((step) => step.leg === leg && !tasks.includes(step.task)).length;
    return { station: slot.station, operator: slot.operator, leg, index };
  }
  const last = slots.findLast((slot) => slot.steps.length) ?? slots[0];
  return (last && gapsOf(last, legs.slice(0, 1), tasks).at(-1)) ?? null;
}

/** Up and down go through a bar's gaps, left and right to the next bar, and with Shift to the next legal one. */
function steered(
  carry: Carry,
  { key, shiftKey }: KeyboardEvent,
  slots: OperatorLoad[],
  legs: Leg[],
  found: Destinations | undefined,
): Aim | undefined {
  const wish = aimOf(carry);
  const at = wish ? slots.findIndex((slot) => sameSeat(slot, wish)) : -1;
  const slot = slots[at];
  if (!wish || !slot) return undefined;
  const aim = settled(wish, found);
  if (key === "ArrowUp" || key === "ArrowDown") {
    const gaps = gapsOf(slot, legs, carry.tasks);
    const now = gaps.findIndex(({ leg, index }) => leg === aim.leg && index === aim.index);
    return gaps[now + (key === "ArrowUp" ? 1 : -1)];
  }
  const ahead = { ArrowRight: slots.slice(at + 1), ArrowLeft: slots.slice(0, at).reverse() }[key] ?? [];
  for (const next of ahead) {
    const legal = found?.places.filter((place) => sameSeat(place, next) && !place.reason).map(({ leg }) => leg) ?? [];
    const top = gapsOf(next, [legal.includes(aim.leg) ? aim.leg : (legal[0] ?? aim.leg)], carry.tasks).at(-1);
    if (top && (legal.length || !shiftKey)) return { ...top, loose: true };
  }
  return undefined;
}
