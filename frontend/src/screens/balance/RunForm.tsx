import { useMutation, useQueryClient } from "@tanstack/react-query";
import { Play } from "lucide-react";
import { runQuery, runsKey, submitRun } from "../../api/runs";
import type { Method, RunSummary } from "../../api/types";
import { SelectField } from "../../ui/fields";
import { Notice, Refusal } from "../../ui/Notice";
import { useOpenLine } from "../line/openLine";
import { requestFrom, useDraft } from "../runs/draft";
import { fits, GoalFields, MethodParameters, openFolds, SearchFields, whyNot } from "../runs/GoalFields";

export function RunForm({ last, onSubmitted }: { last: RunSummary | undefined; onSubmitted: (id: string) => void }) {
  const { line } = useOpenLine();
  const client = useQueryClient();
  const { methods, ...form } = useDraft(last);
  const method = methods.data?.find(({ name }) => name === form.draft.method) ?? methods.data?.[0];
  const submit = useMutation({
    mutationFn: (chosen: Method) => submitRun(line.id, requestFrom(form.draft, line, chosen)),
    onSuccess: (run) => {
      client.setQueryData(runQuery(run.id).queryKey, run);
      onSubmitted(run.id);
      client.invalidateQueries({ queryKey: runsKey(line.id) });
    },
  });
  return (
    <form
      className="stack"
      onInvalid={openFolds}
      onSubmit={(event) => {
        event.preventDefault();
        if (method && !submit.isPending) submit.mutate(method);
      }}
    >
      <GoalFields {...form} />
      <button type="submit" className="button primary" disabled={!method || !fits(method)}>
        <Play />
        Balance
      </button>
      <Refusal title="The run was not started" error={submit.error ?? methods.error} />
      {method && !fits(method) && (
        <Notice tone="ask" title={`Choose another method than ${method.title}`}>
          <p>{whyNot(method)}</p>
        </Notice>
      )}
      <details className="fold">
        <summary>
          Search settings{" "}
          <span className="hint">
            · {method?.name}, {form.draft.timeLimit}&nbsp;s
          </span>
        </summary>
        <div className="stack">
          <SearchFields {...form} />
          {method && (
            <>
              <SelectField
                label="Method"
                hint={[method.summary, method.citation].filter(Boolean).join(" ")}
                value={method.name}
                choices={(methods.data ?? []).map((each) => [
                  each.name,
                  `${each.title}${fits(each) ? "" : " (does not fit)"}`,
                ])}
                onChange={(name) => form.edit({ method: name })}
              />
              <MethodParameters method={method} {...form} />
            </>
          )}
        </div>
      </details>
    </form>
  );
}
