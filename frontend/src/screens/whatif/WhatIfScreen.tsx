import { useSearchParams } from "react-router";
import { choicesOf, Segmented } from "../../ui/fields";
import { HeadroomView } from "./HeadroomView";
import { RestrictionsView } from "./RestrictionsView";
import { SweepView } from "./SweepView";
import "./whatif.css";

const WORDS = { takt: "Takt", headroom: "Headroom", restrictions: "Restrictions" };
const VIEWS = { takt: SweepView, headroom: HeadroomView, restrictions: RestrictionsView };

export default function WhatIfScreen() {
  const [params, setParams] = useSearchParams();
  const view = choicesOf(WORDS).find(([key]) => key === params.get("view"))?.[0] ?? "takt";
  const View = VIEWS[view];
  const choose = (next: string) => setParams({ ...Object.fromEntries(params), view: next }, { flushSync: true });
  // The switch lies over the side panels of the views and outside them, so that it keeps the focus.
  return (
    <div className="what-if">
      <div className="what-if-switch">
        <Segmented label="Question" value={view} choices={choicesOf(WORDS)} onChange={choose} />
      </div>
      <View />
    </div>
  );
}
