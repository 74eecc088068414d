import { useQuery } from "@tanstack/react-query";
import { Coins } from "lucide-react";
import { useState } from "react";
import type { Analyses } from "../../api/analyses";
import { ratesQuery } from "../../api/scenarios";
import type { SweepRequest, SweepRun } from "../../api/whatIf";
import { NumberField, SelectField } from "../../ui/fields";
import { WriteButton } from "../../ui/WriteButton";
import { figure } from "../../ui/words";
import { useOpenLine } from "../line/openLine";
import { RatesDialog } from "../scenarios/RatesDialog";
import { AnalysisForm, type Means } from "./AnalysisForm";

const RANGES = [
  ["takt", "A range of takts"],
  ["volume", "A range of volumes"],
] as const;

/** A fifth below a figure and a quarter above it, which is the same range in takts as in volumes. */
const around = (middle: number) => [0.8, 1.25].map((part) => Number((middle * part).toPrecision(3)) || "");

export function SweepForm({ last, submit }: { last?: SweepRequest; submit: Analyses<SweepRun>["submit"] }) {
  const { line, outline } = useOpenLine();
  const unit = line.time_unit;
  const usual = outline.takt ?? outline.work_time / (line.operators ?? outline.current_stations ?? 5);
  const [by, setBy] = useState<"takt" | "volume">(last?.volume ? "volume" : "takt");
  const [available, setAvailable] = useState(String(last?.available_time ?? line.available_time ?? ""));
  const [ranges, setRanges] = useState({
    takt: (last?.takt ?? around(usual)).map(String),
    volume: (last?.volume ?? around((line.available_time ?? 0) / usual)).map(String),
  });
  const [rating, setRating] = useState(false);
  const stored = useQuery(ratesQuery(line.id)).data;
  const rates = stored?.revision ? stored.rates : null;
  const end = (place: number, word: string) => (
    <NumberField
      label={`${word} (${by === "takt" ? unit : "units"})`}
      min={0}
      value={ranges[by][place] ?? ""}
      onChange={(text) => setRanges({ ...ranges, [by]: ranges[by].with(place, text) })}
    />
  );
  const start = (means: Means) => {
    const range = { [by]: ranges[by].map(Number), available_time: by === "volume" ? Number(available) : null };
    submit.mutate({ ...means, ...range, rates });
  };
  return (
    <>
      <AnalysisForm verb="Sweep" last={last} state={submit} onSubmit={start}>
        <SelectField label="Operators needed over" value={by} choices={RANGES} onChange={setBy} />
        <div className="field-pair">
          {end(0, "From")}
          {end(1, "To")}
        </div>
        {by === "volume" && (
          <NumberField
            label={`Available time (${unit})`}
            hint="The production time in which a volume is to be made."
            min={0}
            value={available}
            onChange={setAvailable}
          />
        )}
      </AnalysisForm>
      <div className="stack">
        <p className="hint">
          {rates
            ? `The next sweep gives the cost per unit, at ${`${figure(rates.labour_per_hour)} ${rates.currency}`.trim()} an operator-hour.`
            : "Give cost rates before a sweep to see the cost per unit."}
        </p>
        <WriteButton onClick={() => setRating(true)}>
          <Coins />
          Cost rates
        </WriteButton>
        {rating && <RatesDialog line={line} onClose={() => setRating(false)} />}
      </div>
    </>
  );
}
