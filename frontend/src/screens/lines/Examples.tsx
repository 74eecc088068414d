import { useMutation, useQuery } from "@tanstack/react-query";
import { useNavigate } from "react-router";
import { createFromExample, examplesQuery } from "../../api/lines";
import { Refusal } from "../../ui/Notice";
import { Pending } from "../../ui/Placeholder";
import { count, LAYOUT_WORDS } from "../../ui/words";
import { LayoutIcon } from "./LayoutIcon";

export function Examples() {
  const navigate = useNavigate();
  const query = useQuery(examplesQuery);
  const create = useMutation({
    mutationFn: createFromExample,
    onSuccess: ({ id }) => navigate(`/lines/${id}/balance`),
  });
  return (
    <section className="card examples" aria-label="Examples">
      <header className="card-head">
        <h2>Start from an example</h2>
        <span className="hint">You get a copy of your own.</span>
      </header>
      <Refusal title="The example was not opened" error={create.error} />
      {!query.data && <Pending query={query} what="examples" />}
      {query.data?.map(({ key, title, summary, layout, task_count, variant_count }) => (
        <button
          key={key}
          type="button"
          className="example"
          disabled={create.isPending}
          onClick={() => create.mutate(key)}
        >
          <LayoutIcon layout={layout} />
          <span>
            <b>{title}</b>
            <span className="hint">{summary}</span>
            <span className="hint example-size">
              {LAYOUT_WORDS[layout]} · {count(task_count, "task")}
              {variant_count > 1 && ` · ${count(variant_count, "variant")}`}
            </span>
          </span>
        </button>
      ))}
    </section>
  );
}
