import type { Line } from "../../api/types";
import type { Variant } from "../../editing/entries";
import { optionsIn } from "../../editing/references";
import { tidy } from "../../sheet/text";
import { naturally } from "../../ui/words";

/** Demand that is faulty counts as none. */
export const demandOf = (variants: Variant[]) =>
  tidy(variants.reduce((sum, { demand }) => sum + (demand > 0 ? Number(demand) : 0), 0));

export interface OptionUse {
  name: string;
  variants: Variant[];
  tasks: number;
}

/** Every option that a variant has or a task's condition names. */
export function optionUses({ variants, tasks }: Line): OptionUse[] {
  const uses = new Map<string, OptionUse>();
  const entryFor = (name: string) => {
    const use = uses.get(name) ?? { name, variants: [], tasks: 0 };
    uses.set(name, use);
    return use;
  };
  for (const variant of variants) for (const name of variant.options) entryFor(name).variants.push(variant);
  for (const name of tasks.flatMap(optionsIn)) entryFor(name).tasks += 1;
  return [...uses.values()].sort((one, other) => naturally(one.name, other.name));
}
