import { isActive } from "../api/runs";
import { WriteButton } from "./WriteButton";
import "./analysis.css";
import { Square, Trash2 } from "lucide-react";
import { useState } from "react";
import type { Analyses, AnalysisRun, Listed } from "../api/analyses";
import { Confirm } from "./Confirm";
import { Notice, Refusal } from "./Notice";
import { Spinner } from "./Placeholder";
import { moment } from "./words";

interface Props<Run extends AnalysisRun> {
  analyses: Omit<Analyses<Run>, "submit">;
  /** What the user calls one, such as "sweep". */
  noun: string;
}

/** Finer than parts, where a report can tell: `{ done: 12, of: 30, what: "replications" }`. */
interface Progress {
  done: number;
  of: number;
  what: string;
}

/** How the shown analysis stands: under way, stopped, failed or outdated. Nothing if it is done and current. */
export function AnalysisProgress<Run extends AnalysisRun>(props: Props<Run> & { progress?: Progress }) {
  const { analyses, noun } = props;
  const { run, cancel, query } = analyses;
  if (!run) return null;
  const { done, of, what } = props.progress ?? { done: run.parts_done, of: run.parts, what: "parts" };
  const going = isActive(run);
  const stopping = cancel.variables === run.id && !cancel.isError;
  const share = of > 1 ? `${done} of ${of} ${what} done` : "Working";
  const waiting = run.state === "queued" ? "Waiting for a free worker" : run.compiling && COMPILING;
  return (
    <>
      {going && (
        <div className="card analysis-progress">
          <Spinner />
          <span role="status">{stopping ? "Stopping" : waiting || share}</span>
          <progress aria-label={`Progress of the ${noun}`} max={of} value={of > 1 ? done : undefined} />
          <WriteButton disabled={stopping} onClick={() => cancel.mutate(run.id)}>
            <Square />
            Stop
          </WriteButton>
        </div>
      )}
      {going && <Refusal title={`The ${noun} cannot be followed just now`} error={query.error ?? cancel.error} />}
      {run.state === "failed" && (
        <Notice
          tone="fault"
          title={`The ${noun} failed${done ? " in part" : ""}`}
          items={run.error ? [run.error] : []}
        />
      )}
      {run.state === "cancelled" && <Notice title={`The ${noun} was stopped early${of > 1 ? `: ${share}` : ""}`} />}
      {run.line_changed && (
        <Notice tone="ask" title={`The line has changed since this ${noun}, which shows it as it was`} />
      )}
    </>
  );
}

const COMPILING = "Compiling the search, which happens once";

const STATE_WORDS = { queued: "queued", running: "running", failed: "failed", cancelled: "stopped", done: "" };

/** Chooses among a line's analyses, and deletes the shown one. Nothing while there is none. */
export function AnalysisPicker<Run extends AnalysisRun>(props: Props<Run> & { title: (one: Listed<Run>) => string }) {
  const { analyses, noun, title } = props;
  const { run, earlier, show, remove } = analyses;
  const [asking, setAsking] = useState(false);
  if (earlier.length === 0) return null;
  const words = (one: Listed<Run>) => {
    const { id, state, created_at, line_changed } = one as Listed<AnalysisRun>;
    const notes = [STATE_WORDS[id === run?.id ? run.state : state], line_changed && "outdated", moment(created_at)];
    return [title(one), ...notes].filter(Boolean).join(" · ");
  };
  const close = () => {
    setAsking(false);
    remove.reset();
  };
  return (
    <div className="row analysis-picker">
      <select
        className="input"
        aria-label={`Shown ${noun}`}
        value={run?.id ?? ""}
        onChange={(e) => show(e.target.value)}
      >
        {!earlier.some((one) => one.id === run?.id) && <option value={run?.id ?? ""}>{run ? words(run) : "…"}</option>}
        {earlier.map((one) => (
          <option key={one.id} value={one.id}>
            {words(one)}
          </option>
        ))}
      </select>
      <WriteButton
        className="button quiet"
        aria-label={`Delete this ${noun}`}
        title={`Delete this ${noun}`}
        disabled={!run}
        onClick={() => setAsking(true)}
      >
        <Trash2 />
      </WriteButton>
      {asking && run && (
        <Confirm
          title={`Delete this ${noun}?`}
          verb={`Delete ${noun}`}
          action={{ ...remove, mutate: () => remove.mutate(run.id, { onSuccess: close }) }}
          onClose={close}
        >
          “{title(run)}” will be deleted for good. The line stays as it is.
        </Confirm>
      )}
    </div>
  );
}
