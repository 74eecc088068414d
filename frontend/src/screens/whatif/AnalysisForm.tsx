import { type ReactNode, useState } from "react";
import type { Layout } from "../../api/types";
import { Form } from "../../ui/Form";
import { choicesOf, NumberField, SelectField } from "../../ui/fields";
import { Refusal } from "../../ui/Notice";
import { StartButton } from "../../ui/StartButton";
import { LAYOUT_WORDS } from "../../ui/words";
import { useOpenLine } from "../line/openLine";

export interface Means {
  layout?: Layout | null;
  time_limit: number;
  seed: number;
}

interface AnalysisFormProps {
  verb: string;
  last?: Means;
  state: { isPending: boolean; error: Error | null };
  onSubmit: (means: Means) => void;
  children: ReactNode;
}

/** A question's own fields, followed by what the analyses of many searches share. */
export function AnalysisForm({ verb, last, state, onSubmit, children }: AnalysisFormProps) {
  const { line } = useOpenLine();
  const [layout, setLayout] = useState(last?.layout ?? line.layout);
  const [timeLimit, setTimeLimit] = useState(String(last?.time_limit ?? 20));
  const [seed, setSeed] = useState(String(last?.seed ?? 0));
  return (
    <Form
      onSubmit={() =>
        onSubmit({ layout: layout === line.layout ? null : layout, time_limit: Number(timeLimit), seed: Number(seed) })
      }
    >
      {children}
      <SelectField label="Layout" value={layout} choices={choicesOf(LAYOUT_WORDS)} onChange={setLayout} />
      <StartButton disabled={state.isPending}>{verb}</StartButton>
      <Refusal title="Nothing was started" error={state.error} />
      <details className="fold">
        <summary>
          Search settings <span className="hint">· {timeLimit}&nbsp;s in all</span>
        </summary>
        <div className="field-pair">
          <NumberField label="Time limit (s)" min={0} value={timeLimit} onChange={setTimeLimit} />
          <NumberField label="Seed" min={0} step={1} value={seed} onChange={setSeed} />
        </div>
      </details>
    </Form>
  );
}
