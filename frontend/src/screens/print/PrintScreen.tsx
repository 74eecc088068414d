import { useQuery } from "@tanstack/react-query";
import { useSearchParams } from "react-router";
import { CURRENT, handIdOf } from "../../api/anyBalance";
import { chartedRun, currentBalanceQuery } from "../../api/balances";
import { runQuery, useLineOfRun } from "../../api/runs";
import type { Run } from "../../api/types";
import { usePlotly } from "../../charts/plotly";
import { NotFound, Pending } from "../../ui/Placeholder";
import { type Hand, useHand, useOverview } from "../hand/useHand";
import { useOpenLine } from "../line/openLine";
import { runTitle } from "../runs/standing";
import { Pages } from "./Pages";
import "./print.css";

/** The line summary and the work sheets of a run's balance, of the current one, or of one made by hand. */
export function PrintScreen() {
  const of = useSearchParams()[0].get("of") ?? CURRENT;
  usePlotly();
  const Source = of === CURRENT ? Current : handIdOf(of) ? ByHand : OfRun;
  return <Source key={of} of={of} />;
}

function Current({ of }: { of: string }) {
  const query = useQuery(currentBalanceQuery(useOpenLine().line));
  return query.data ? (
    <Pages of={of} title="Current balance" {...query.data} />
  ) : (
    <Pending query={query} what="balance" />
  );
}

function ByHand({ of }: { of: string }) {
  const { hand, query } = useHand(handIdOf(of));
  return hand ? <LoadedHand of={of} hand={hand} /> : <Pending query={query} what="balance" />;
}

function LoadedHand({ of, hand }: { of: string; hand: Hand }) {
  const query = useOverview(hand, { view: "mean" });
  return query.data ? (
    <Pages of={of} title={hand.work.name} {...query.data} />
  ) : (
    <Pending query={query} what="balance" />
  );
}

function OfRun({ of }: { of: string }) {
  const query = useQuery(runQuery(of));
  return query.data ? <LoadedRun run={query.data} /> : <Pending query={query} what="run" />;
}

function LoadedRun({ run }: { run: Run }) {
  const { line, query } = useLineOfRun(run, useOpenLine().line);
  if (!line) return <Pending query={query} what="line of this run" />;
  const [charted, metrics] = [chartedRun(run, line), run.outcome?.metrics];
  if (!charted || !metrics) return <NotFound what="balance" />;
  const title = runTitle(run, line.time_unit);
  return <Pages of={run.id} {...{ title, charted, metrics }} violations={[]} outdated={run.line_changed} />;
}
